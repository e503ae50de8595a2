//! Between Scheme's strings and UTF-8, at the speed of a copy where all is ASCII.

use std::cell::Cell;

use crate::machine::Cx;
use crate::value::Text;

#[inline]
pub fn is_ascii(chars: &[Cell<char>]) -> bool {
    chars.iter().fold(0, |bits, c| bits | u32::from(c.get())) < 0x80
}

/// Whether two runs of characters are the same. Blocks of four are compared at once.
#[inline]
pub fn are_same(a: &[Cell<char>], b: &[Cell<char>]) -> bool {
    let block = |cells: &[Cell<char>; 4]| cells.each_ref().map(|c| u32::from(c.get()));
    if a.len() != b.len() {
        return false;
    }
    let (Some(a_last), Some(b_last)) = (a.last_chunk(), b.last_chunk()) else { return a == b };
    let mut blocks = a.as_chunks().0.iter().zip(b.as_chunks().0);
    block(a_last) == block(b_last) && blocks.all(|(a, b)| block(a) == block(b))
}

impl From<Text> for String {
    fn from(text: Text) -> String {
        text.iter().collect()
    }
}

impl Text {
    /// What is not UTF-8 becomes U+FFFD.
    pub fn from_utf8(cx: &mut Cx, bytes: &[u8]) -> Text {
        // Most are short and ASCII, so that is assumed and checked in one loop.
        let mut seen = 0;
        let widen = |index: usize| {
            seen |= bytes[index];
            bytes[index].into()
        };
        let text =
            (bytes.len() <= 64 || bytes.is_ascii()).then(|| Text::from_fn(cx, bytes.len(), widen));
        text.filter(|_| seen.is_ascii())
            .unwrap_or_else(|| Text::from_str(cx, &String::from_utf8_lossy(bytes)))
    }

    pub fn to_utf8(self) -> Vec<u8> {
        // Without room to spare, a few wide characters would have it all copied near the end.
        let mut bytes = Vec::with_capacity(self.len() + self.len() / 8);
        for block in self.cells().chunks(16) {
            let chars = block.iter().map(Cell::get);
            if is_ascii(block) {
                bytes.extend(chars.map(|c| c as u8));
                continue;
            }
            for c in chars {
                if c.is_ascii() {
                    bytes.push(c as u8);
                } else {
                    bytes.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
                }
            }
        }
        bytes
    }

    /// Lends its characters as a `str`, which for most strings needs no allocation.
    pub fn with_str<T>(self, receive: impl FnOnce(&str) -> T) -> T {
        let mut buffer = [0; 64];
        if self.len() <= buffer.len() && is_ascii(self.cells()) {
            buffer.iter_mut().zip(self.iter()).for_each(|(byte, c)| *byte = c as u8);
            // Whole blocks are validated faster than a few bytes.
            let padded = str::from_utf8(&buffer[..self.len().next_multiple_of(16)]);
            return receive(&padded.expect("ASCII is UTF-8")[..self.len()]);
        }
        receive(&String::from(self))
    }
}
