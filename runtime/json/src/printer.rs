//! The text of a value, without spaces. No depth of nesting uses the native stack.

use std::cell::Cell;

use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::number::{self, Digits};
use cargo_scheme_core::value::Value;

use crate::block::Block;

pub enum Refusal {
    /// Why, and the part at fault.
    Unfit(&'static str, Value),
    /// The heap could not hold the text, and the `Cx` has been told.
    NoRoom,
}

/// An array or an object that is open, and the part of it that is left.
struct Frame {
    container: Value,
    rest: Rest,
}

enum Rest {
    Items(&'static [Cell<Value>]),
    Entries(Value),
}

#[derive(Default)]
struct Printer {
    text: Vec<u8>,
    open: Vec<Frame>,
    /// Room for the digits of a number.
    digits: String,
}

/// The whole text, in UTF-8.
pub fn print(cx: &mut Cx, value: Value) -> Result<Vec<u8>, Refusal> {
    let (mut printer, mut next, mut reserved) = (Printer::default(), Some(value), 1 << 16);
    while let Some(value) = next {
        printer.begin(value)?;
        next = printer.advance()?;
        // The text of shared data can be far larger than memory.
        if printer.text.len() > reserved {
            reserved = 2 * printer.text.len();
            cx.reserve(reserved, 1).ok_or(Refusal::NoRoom)?;
        }
    }
    Ok(printer.text)
}

impl Printer {
    /// Prints an atom, or the bracket that opens a container.
    #[inline]
    fn begin(&mut self, value: Value) -> Result<(), Refusal> {
        let unfit = |why| Err(Refusal::Unfit(why, value));
        if let Some(n) = value.as_fixnum() {
            self.text.extend_from_slice(Digits::new(n, 10).as_bytes());
        } else if let Some(string) = value.as_text() {
            self.string(string.cells());
        } else if let Some(vector) = value.as_vector() {
            self.open(b'[', value, Rest::Items(vector.cells()))?;
        } else if value.as_pair().is_some() || value == Value::NULL {
            if value.list_length().is_none() {
                return unfit("an object must be a proper list");
            }
            self.open(b'{', value, Rest::Entries(value))?;
        } else if let Some(truth) = value.as_boolean() {
            self.text.extend_from_slice(if truth { b"true" } else { b"false" });
        } else if value.as_symbol().is_some_and(|symbol| symbol.name() == "null") {
            self.text.extend_from_slice(b"null");
        } else if value.as_flonum().is_some_and(f64::is_finite) || value.as_bignum().is_some() {
            self.digits.clear();
            number::write(&mut self.digits, value, 10);
            self.text.extend_from_slice(self.digits.as_bytes());
        } else if number::is_number(value) {
            return unfit("a number must be an integer or a finite flonum");
        } else {
            return unfit("JSON has no such value");
        }
        Ok(())
    }

    /// A cycle makes the stack repeat itself. As in Brent's method, it is enough to compare each
    /// new frame with the one at the last power of two.
    fn open(&mut self, bracket: u8, container: Value, rest: Rest) -> Result<(), Refusal> {
        let landmark = self.open.len().checked_ilog2().map(|log| &self.open[(1 << log) - 1]);
        if landmark.is_some_and(|frame| frame.container == container) {
            return Err(Refusal::Unfit("a value contains itself", container));
        }
        self.text.push(bracket);
        self.open.push(Frame { container, rest });
        Ok(())
    }

    /// Prints all that comes before the next value, and gives that.
    #[inline]
    fn advance(&mut self) -> Result<Option<Value>, Refusal> {
        while let Some(Frame { rest, .. }) = self.open.last_mut() {
            match rest {
                Rest::Items(items) => {
                    if let Some(item) = items.split_off_first() {
                        self.separate();
                        return Ok(Some(item.get()));
                    }
                    self.text.push(b']');
                }
                Rest::Entries(entries) => {
                    if let Some(pair) = entries.as_pair() {
                        *entries = pair.cdr();
                        self.separate();
                        return self.key(pair.car()).map(Some);
                    }
                    self.text.push(b'}');
                }
            }
            self.open.pop();
        }
        Ok(None)
    }

    /// No value ends in an opening bracket, so one means that the next is the first.
    #[inline]
    fn separate(&mut self) {
        if !matches!(self.text.last(), Some(b'[' | b'{')) {
            self.text.push(b',');
        }
    }

    /// Prints the key of `entry`, and gives its value.
    #[inline]
    fn key(&mut self, entry: Value) -> Result<Value, Refusal> {
        let parts = entry.as_pair().and_then(|pair| Some((pair.car().as_symbol()?, pair.cdr())));
        let Some((key, value)) = parts else {
            return Err(Refusal::Unfit("an object's entry must pair a symbol with a value", entry));
        };
        let name = key.spelling().text;
        self.text.push(b'"');
        if name.bytes().all(|byte| is_plain(byte.into())) {
            self.text.extend_from_slice(name.as_bytes());
        } else {
            name.chars().for_each(|c| self.character(c));
        }
        self.text.extend_from_slice(b"\":");
        Ok(value)
    }

    fn string(&mut self, mut chars: &[Cell<char>]) {
        self.text.push(b'"');
        // A whole block is copied, and as much of it is kept as was plain.
        while let Some(cells) = chars.first_chunk::<{ Block::SIZE }>() {
            let bytes =
                std::array::from_fn(|index| u8::try_from(cells[index].get()).unwrap_or(0xff));
            self.text.extend_from_slice(&bytes);
            let block = Block::new(bytes);
            let escaped = block.equal_to(b'"').or(block.equal_to(b'\\')).or(block.controls());
            let Some(plain) = escaped.or(block.beyond_ascii()).first() else {
                chars = &chars[Block::SIZE..];
                continue;
            };
            self.text.truncate(self.text.len() - Block::SIZE + plain);
            self.character(chars[plain].get());
            chars = &chars[plain + 1..];
        }
        chars.iter().for_each(|c| self.character(c.get()));
        self.text.push(b'"');
    }

    #[inline(always)]
    fn character(&mut self, c: char) {
        const HEX: &[u8] = b"0123456789abcdef";
        let text = &mut self.text;
        match c {
            _ if is_plain(c) => text.push(c as u8),
            '"' | '\\' => text.extend_from_slice(&[b'\\', c as u8]),
            '\x08' => text.extend_from_slice(b"\\b"),
            '\x0c' => text.extend_from_slice(b"\\f"),
            '\n' => text.extend_from_slice(b"\\n"),
            '\r' => text.extend_from_slice(b"\\r"),
            '\t' => text.extend_from_slice(b"\\t"),
            ..' ' => {
                text.extend_from_slice(b"\\u00");
                text.extend_from_slice(&[HEX[c as usize >> 4], HEX[c as usize & 15]]);
            }
            _ => c.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| text.push(byte)),
        }
    }
}

/// Whether `c` is written as one byte.
#[inline(always)]
fn is_plain(c: char) -> bool {
    (' '..='\x7f').contains(&c) & (c != '"') & (c != '\\')
}
