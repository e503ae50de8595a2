//! The properties of characters beyond ASCII, remembered: each takes a search of its own in Unicode's
//! tables, and a text uses few characters many times.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::unicode;

const ENTRIES: usize = 1 << 10;

/// A character's entry is at the low bits of its code. Zero is an empty one.
static REMEMBERED: [AtomicU64; ENTRIES] = [const { AtomicU64::new(0) }; ENTRIES];

/// From the top: the code's other bits plus one, the upper and the lower case, the category, and
/// three flags.
#[derive(Clone, Copy)]
pub struct Properties(u64);

impl Properties {
    #[inline]
    pub fn of(c: char) -> Properties {
        let (entry, key) = (&REMEMBERED[c as usize % ENTRIES], c as u64 / ENTRIES as u64 + 1);
        match entry.load(Ordering::Relaxed) {
            known if known >> 50 == key => Properties(known),
            _ => Properties::look_up(c, key, entry),
        }
    }

    #[cold]
    fn look_up(c: char, key: u64, entry: &AtomicU64) -> Properties {
        let cases =
            (unicode::simple_uppercase(c) as u64) << 21 | unicode::simple_lowercase(c) as u64;
        let category = unicode::CATEGORIES.iter().position(|it| *it == unicode::category_name(c));
        let flags = [c.is_alphabetic(), c.is_uppercase(), c.is_lowercase()];
        let flags = flags.into_iter().rfold(0, |bits, flag| bits << 1 | u64::from(flag));
        let bits = key << 50 | cases << 8 | (category.unwrap_or(0) as u64) << 3 | flags;
        entry.store(bits, Ordering::Relaxed);
        Properties(bits)
    }

    fn char_at(self, shift: u32) -> char {
        char::from_u32((self.0 >> shift) as u32 & 0x1f_ffff).unwrap_or_default()
    }

    pub fn uppercase(self) -> char {
        self.char_at(29)
    }

    pub fn lowercase(self) -> char {
        self.char_at(8)
    }

    pub fn category_name(self) -> &'static str {
        unicode::CATEGORIES[(self.0 >> 3) as usize & 31]
    }

    pub fn is_alphabetic(self) -> bool {
        self.0 & 1 != 0
    }

    pub fn is_uppercase(self) -> bool {
        self.0 & 2 != 0
    }

    pub fn is_lowercase(self) -> bool {
        self.0 & 4 != 0
    }
}

#[cfg(test)]
mod tests {
    use super::{Properties, unicode};

    #[test]
    fn what_is_remembered_is_what_the_tables_say() {
        for c in ('\0'..=char::MAX).step_by(61).flat_map(|c| [c, c]) {
            let it = Properties::of(c);
            assert_eq!(
                (it.uppercase(), it.lowercase(), it.category_name()),
                (
                    unicode::simple_uppercase(c),
                    unicode::simple_lowercase(c),
                    unicode::category_name(c)
                )
            );
            assert_eq!(
                [it.is_alphabetic(), it.is_uppercase(), it.is_lowercase()],
                [c.is_alphabetic(), c.is_uppercase(), c.is_lowercase()]
            );
        }
    }
}
