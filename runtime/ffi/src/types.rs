//! The types of C, by Chez Scheme's names, and how a value of each becomes a word and back.

use std::ffi::{c_int, c_long, c_short};
use std::ptr::with_exposed_provenance;

use super::abi::{self, Place};
use cargo_scheme_core::machine::{Cx, FaultKind};
use cargo_scheme_core::number::Integer;
use cargo_scheme_core::value::{Argument, Bytevector, Text, Value};

const WIDE_CHAR: usize = if cfg!(windows) { 2 } else { 4 };

/// Each size is in bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CType {
    Void,
    Signed(usize),
    Unsigned(usize),
    Boolean,
    Char(usize),
    Float(usize),
    /// A pointer to text in units of this size, which ends with a zero; and whether those are big-endian.
    Text(usize, bool),
    /// A pointer to a bytevector's contents, in units of this size.
    Bytes(usize),
}

impl Argument for CType {
    const EXPECTED: &'static str = "a foreign type";

    fn accept(value: Value) -> Option<CType> {
        let name = value.as_symbol()?.name();
        let size = |prefix| {
            let bits: usize = name.strip_prefix(prefix)?.parse().ok()?;
            (bits.is_multiple_of(8) && (8..=64).contains(&bits)).then_some(bits / 8)
        };
        Some(match name {
            "void" => CType::Void,
            "short" => CType::Signed(size_of::<c_short>()),
            "int" => CType::Signed(size_of::<c_int>()),
            "long" => CType::Signed(size_of::<c_long>()),
            "long-long" => CType::Signed(8),
            "iptr" | "ssize_t" | "ptrdiff_t" | "fixnum" => CType::Signed(size_of::<isize>()),
            "unsigned-short" => CType::Unsigned(size_of::<c_short>()),
            "unsigned" | "unsigned-int" => CType::Unsigned(size_of::<c_int>()),
            "unsigned-long" => CType::Unsigned(size_of::<c_long>()),
            "unsigned-long-long" => CType::Unsigned(8),
            "uptr" | "size_t" | "void*" => CType::Unsigned(size_of::<usize>()),
            "boolean" => CType::Boolean,
            "char" => CType::Char(1),
            "wchar" | "wchar_t" => CType::Char(WIDE_CHAR),
            "float" | "single-float" => CType::Float(4),
            "double" | "double-float" => CType::Float(8),
            "string" | "utf-8" => CType::Text(1, false),
            "wstring" => CType::Text(WIDE_CHAR, cfg!(target_endian = "big")),
            "utf-16le" | "utf-16be" => CType::Text(2, name.ends_with("be")),
            "utf-32le" | "utf-32be" => CType::Text(4, name.ends_with("be")),
            "u8*" => CType::Bytes(1),
            "u16*" => CType::Bytes(2),
            "u32*" => CType::Bytes(4),
            _ => size("integer-").map(CType::Signed).or(size("unsigned-").map(CType::Unsigned))?,
        })
    }
}

/// An address, which a program has as an integer.
#[derive(Clone, Copy)]
pub struct Address(pub usize);

impl Argument for Address {
    const EXPECTED: &'static str = "an address";

    fn accept(value: Value) -> Option<Address> {
        bits(value, size_of::<usize>()).map(|word| Address(word as usize))
    }
}

impl Address {
    pub fn value(self, cx: &mut Cx) -> Value {
        Integer::from_wide(cx, false, self.0 as u128).value()
    }
}

/// As in Chez Scheme, an integer may be in the signed range of its size or in the unsigned.
fn bits(value: Value, size: usize) -> Option<u64> {
    let n = value.as_fixnum().map(i128::from).or_else(|| Integer::of(value)?.to_i128())?;
    (-1 << (8 * size - 1)..1 << (8 * size)).contains(&n).then_some(n as u64)
}

impl CType {
    /// Its size, if memory can hold one.
    pub fn size(self) -> Option<usize> {
        match self {
            CType::Signed(size)
            | CType::Unsigned(size)
            | CType::Char(size)
            | CType::Float(size) => Some(size),
            CType::Boolean => Some(size_of::<c_int>()),
            CType::Void | CType::Text(..) | CType::Bytes(_) => None,
        }
    }

    pub(super) fn is_float(self) -> bool {
        matches!(self, CType::Float(_))
    }

    /// The word for `value`, or what it should have been. A copy that the word points to joins `copies`.
    pub(super) fn encode(
        self,
        value: Value,
        copies: &mut Vec<Vec<u8>>,
    ) -> Result<u64, &'static str> {
        let (word, expected) = match self {
            CType::Void => return Ok(0),
            CType::Boolean => return Ok(value.is_true().into()),
            CType::Text(..) | CType::Bytes(_) if !value.is_true() => return Ok(0),
            CType::Signed(size) | CType::Unsigned(size) => {
                let word = bits(value, size).map(|word| self.extended(word));
                (
                    word,
                    if Integer::of(value).is_some() {
                        "an integer that fits its C type"
                    } else {
                        "an integer"
                    },
                )
            }
            CType::Char(size) => {
                let code = value.as_char().map(u64::from);
                (code.filter(|code| code >> (8 * size) == 0), "a character that fits its C type")
            }
            CType::Float(4) => (value.as_flonum().map(|x| (x as f32).to_bits().into()), "a flonum"),
            CType::Float(_) => (value.as_flonum().map(f64::to_bits), "a flonum"),
            CType::Text(unit, is_big) => {
                let copy = value.as_text().map(|text| encode_text(text, unit, is_big));
                let word = copy.as_ref().map(|copy| copy.as_ptr().expose_provenance() as u64);
                copies.extend(copy);
                (word, "a string or #f")
            }
            CType::Bytes(_) => {
                let cells = value.as_bytevector().map(|bytes| bytes.cells().as_ptr());
                (cells.map(|cells| cells.expose_provenance() as u64), "a bytevector or #f")
            }
        };
        word.ok_or(expected)
    }

    /// The low bytes of `word`, as all of a register has them.
    fn extended(self, word: u64) -> u64 {
        let spare = 64 - 8 * self.size().unwrap_or(8);
        match self {
            CType::Signed(_) => ((word as i64) << spare >> spare) as u64,
            _ => word << spare >> spare,
        }
    }

    /// # Safety
    /// If the type is a pointer, `word` is null or points to units that end with a zero.
    pub(super) unsafe fn decode(self, cx: &mut Cx, word: u64) -> Value {
        let word = self.extended(word);
        match self {
            CType::Void => Value::UNSPECIFIED,
            CType::Signed(_) => Integer::new(cx, word as i64).value(),
            CType::Unsigned(_) => Integer::from_wide(cx, false, word.into()).value(),
            CType::Boolean => Value::boolean(word != 0),
            CType::Char(_) => Value::char(character(word as u32)),
            CType::Float(4) => Value::flonum(cx, f32::from_bits(word as u32).into()),
            CType::Float(_) => Value::flonum(cx, f64::from_bits(word)),
            CType::Text(..) | CType::Bytes(_) if word == 0 => Value::FALSE,
            CType::Text(unit, _) | CType::Bytes(unit) => {
                let start = with_exposed_provenance::<u8>(word as usize);
                // SAFETY: by the caller's promise, and nothing after the zero is read.
                let units = (0..).map(|index| unsafe {
                    std::slice::from_raw_parts(start.add(index * unit), unit)
                });
                let bytes: Vec<u8> = units
                    .take_while(|it| it.iter().any(|&byte| byte != 0))
                    .flatten()
                    .copied()
                    .collect();
                match self {
                    CType::Text(_, is_big) => decode_text(cx, &bytes, unit, is_big).value(),
                    _ => Bytevector::new(cx, &bytes).value(),
                }
            }
        }
    }
}

fn character(code: u32) -> char {
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn encode_text(text: Text, unit: usize, is_big: bool) -> Vec<u8> {
    let codes: Vec<u32> = match unit {
        1 => return [text.to_utf8(), vec![0]].concat(),
        2 => String::from(text).encode_utf16().map(u32::from).collect(),
        _ => text.iter().map(u32::from).collect(),
    };
    let byte =
        |code: u32, index| (code >> (8 * if is_big { unit - 1 - index } else { index })) as u8;
    codes
        .into_iter()
        .chain([0])
        .flat_map(|code| (0..unit).map(move |index| byte(code, index)))
        .collect()
}

fn decode_text(cx: &mut Cx, bytes: &[u8], unit: usize, is_big: bool) -> Text {
    let add = |code: u32, &byte: &u8| code << 8 | u32::from(byte);
    let codes = bytes
        .chunks(unit)
        .map(|it| if is_big { it.iter().fold(0, add) } else { it.iter().rfold(0, add) });
    let text = match unit {
        1 => return Text::from_utf8(cx, bytes),
        2 => String::from_utf16_lossy(&codes.map(|code| code as u16).collect::<Vec<_>>()),
        _ => codes.map(character).collect(),
    };
    Text::from_str(cx, &text)
}

/// The types of a function, with the place of each parameter.
#[derive(Clone)]
pub struct Signature {
    pub(super) parameters: Vec<(CType, Place)>,
    pub(super) result: CType,
}

impl Signature {
    /// `most` is [`abi::MOST_OUT`] or [`abi::MOST_IN`].
    pub(super) fn new(
        cx: &mut Cx,
        parameters: Value,
        result: CType,
        most: usize,
    ) -> Option<Signature> {
        if !abi::IS_SUPPORTED {
            return cx.fail_as(FaultKind::Restriction, "C cannot be called on this target", &[]);
        }
        let types: Vec<CType> =
            parameters.items().map(|it| cx.expect(it)).collect::<Option<_>>()?;
        let Some(places) = abi::places(types.iter().map(|it| it.is_float()), most) else {
            return cx.fail_as(
                FaultKind::Restriction,
                "there are too many parameters in",
                &[parameters],
            );
        };
        Some(Signature { parameters: types.into_iter().zip(places).collect(), result })
    }
}
