//! Vectors of one type of number: SRFI 4's, as in `#s16(1 2)`, and Chez Scheme's `#vfx(1 2)`.
//!
//! Each is a record of one field, which holds the numbers: packed in a bytevector, or for fixnums in a
//! vector. The libraries have the procedures; here is what reading and writing need.

use crate::machine::Cx;
use crate::number::{Integer, Real};
use crate::value::{Argument, Bytevector, Record, RecordType, Symbol, Value, Vector};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Element {
    Fixnum,
    /// Each with its size in bytes.
    Signed(u8),
    Unsigned(u8),
    Float(u8),
}

/// One number of such a vector.
pub enum Item {
    Integer(i128),
    Float(f64),
}

/// What follows the `#`, the name of the type, and its elements.
const KINDS: [(&str, &str, Element); 10] = [
    ("vfx", "fxvector", Element::Fixnum),
    ("s8", "s8vector", Element::Signed(1)),
    ("s16", "s16vector", Element::Signed(2)),
    ("s32", "s32vector", Element::Signed(4)),
    ("s64", "s64vector", Element::Signed(8)),
    ("u16", "u16vector", Element::Unsigned(2)),
    ("u32", "u32vector", Element::Unsigned(4)),
    ("u64", "u64vector", Element::Unsigned(8)),
    ("f32", "f32vector", Element::Float(4)),
    ("f64", "f64vector", Element::Float(8)),
];

/// In place of traits. It has `equal?` compare the field.
pub const TRAITS: Value = Value::TRUE;

impl Element {
    pub fn tagged(tag: &str) -> Option<Element> {
        KINDS.iter().find(|kind| kind.0.eq_ignore_ascii_case(tag)).map(|kind| kind.2)
    }

    /// That of `record`, if it is such a vector.
    pub fn of(record: Record) -> Option<Element> {
        let name = Some(record.record_type()).filter(|it| it.traits() == TRAITS)?.name_text();
        KINDS.iter().find(|kind| kind.1 == name).map(|kind| kind.2)
    }

    fn kind(self) -> (&'static str, &'static str) {
        KINDS.iter().find(|kind| kind.2 == self).map_or(("", ""), |kind| (kind.0, kind.1))
    }

    pub fn tag(self) -> &'static str {
        self.kind().0
    }

    pub fn record_type(self, cx: &mut Cx) -> Option<RecordType> {
        let (name, field) = (Symbol::intern(cx, self.kind().1), Symbol::intern(cx, "elements"));
        let (uid, fields) =
            (Symbol::gensym(cx, name.name(), "cargo-scheme"), Vector::new(cx, &[field.value()]));
        RecordType::define(cx, name, None, fields, TRAITS).intern(cx, uid.value())
    }

    /// A vector of `numbers`, or the index of the first that does not fit.
    pub fn pack(self, cx: &mut Cx, numbers: &[Value]) -> Result<Value, usize> {
        let mut bytes = Vec::new();
        for (index, &number) in numbers.iter().enumerate() {
            bytes.extend(self.encode(number).ok_or(index)?);
        }
        let contents = match self {
            Element::Fixnum => Vector::new(cx, numbers).value(),
            _ => Bytevector::new(cx, &bytes).value(),
        };
        let record_type = self.record_type(cx).ok_or(0_usize)?;
        Ok(Record::new(cx, record_type, &[contents]).value())
    }

    fn encode(self, number: Value) -> Option<Vec<u8>> {
        let integer = || Integer::of(number)?.to_i128();
        let (n, size) = match self {
            Element::Fixnum => return number.as_fixnum().map(|_| Vec::new()),
            Element::Float(4) => {
                return Some((Real::accept(number)?.to_f64() as f32).to_ne_bytes().into());
            }
            Element::Float(_) => return Some(Real::accept(number)?.to_f64().to_ne_bytes().into()),
            Element::Unsigned(size) => (integer().filter(|n| n >> (8 * size) == 0)?, size),
            Element::Signed(size) => {
                (integer().filter(|n| matches!(n >> (8 * size - 1), 0 | -1))?, size)
            }
        };
        Some(natively(n.to_le_bytes()[..size.into()].into()))
    }

    pub fn get(self, record: Record, index: usize) -> Option<Item> {
        let contents = record.get(0)?;
        let (Element::Signed(size) | Element::Unsigned(size) | Element::Float(size)) = self else {
            return Some(Item::Integer(contents.as_vector()?.get(index)?.as_fixnum()?.into()));
        };
        let field = contents.as_bytevector()?.cells().chunks_exact(size.into()).nth(index)?;
        let bytes = natively(field.iter().map(|cell| cell.get()).collect());
        let word = bytes.iter().rfold(0, |word: u64, &byte| word << 8 | u64::from(byte));
        let spare = 64 - 8 * size;
        Some(match self {
            Element::Float(4) => Item::Float(f32::from_bits(word as u32).into()),
            Element::Float(_) => Item::Float(f64::from_bits(word)),
            Element::Signed(_) => Item::Integer(((word as i64) << spare >> spare).into()),
            _ => Item::Integer(word.into()),
        })
    }
}

/// From the least significant byte first to the machine's order, or back.
fn natively(mut bytes: Vec<u8>) -> Vec<u8> {
    if cfg!(target_endian = "big") {
        bytes.reverse();
    }
    bytes
}
