//! Making gensyms.
//!
//! Most are never looked up by name, so a new one does not go in the symbol table. It is listed by its
//! serial number instead, which its name ends in, in case that name comes back.

use std::hash::{BuildHasher, RandomState};

use super::symbol::MARK;
use crate::machine::Cx;
use crate::value::Symbol;

/// Where unique names come from: each is the key and a serial number.
#[derive(Default)]
pub(crate) struct Gensyms {
    key: Option<String>,
    /// Those with a text of their own, and those with a numbered one.
    counts: [usize; 2],
    /// What the text of the next numbered one ends in, and its start unless that is `g`.
    pub next_number: usize,
    pub prefix: Option<String>,
    /// Kept for its room.
    name: String,
}

fn push_digits(text: &mut String, n: usize) {
    let mut digits = [0; 20];
    let (mut start, mut rest) = (digits.len(), n);
    while rest > 0 || start == digits.len() {
        start -= 1;
        (digits[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
    }
    text.extend(digits[start..].iter().map(|&digit| char::from(digit & 0x7f)));
}

/// The series and the serial number that `name` has, if it may be that of a fresh gensym.
pub(crate) fn serial_of(name: &str) -> Option<(usize, usize)> {
    let (start, number) = name.strip_prefix(MARK)?.rsplit_once('-')?;
    Some((usize::from(!start.ends_with('n')), number.parse().ok()?))
}

impl Symbol {
    /// A gensym that no one has yet. If `is_numbered`, its text ends in a count of such gensyms.
    pub fn fresh(cx: &mut Cx, text: &str, is_numbered: bool) -> Symbol {
        let Cx { gensyms, marks, settings, .. } = cx;
        let key = gensyms.key.get_or_insert_with(|| {
            // An expansion's names follow from its source, so that it is the same each time. A run's must
            // differ from those of any other run, whose gensyms it may read.
            let salt = if settings.expanding { 0 } else { RandomState::new().hash_one(0) };
            format!("{}{salt:x}", marks.fresh())
        });
        let series = usize::from(is_numbered);
        let serial = gensyms.counts[series];
        gensyms.counts[series] += 1;

        // As `Spelling::gensym_name` has it.
        let mut name = std::mem::take(&mut gensyms.name);
        let digits = gensyms.next_number.max(1).ilog10() as usize + 1;
        name.clear();
        name.push(MARK);
        push_digits(&mut name, text.len() + series * digits);
        name.push(':');
        name.push_str(text);
        if is_numbered {
            push_digits(&mut name, gensyms.next_number);
            gensyms.next_number += 1;
        }
        name.push_str(key);
        name.push_str(if is_numbered { "-" } else { "n-" });
        push_digits(&mut name, serial);

        let symbol = Symbol::uninterned(cx, &name);
        cx.heap.symbols.list_gensym(series, serial, symbol);
        cx.gensyms.name = name;
        symbol
    }
}
