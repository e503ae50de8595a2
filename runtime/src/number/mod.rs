//! The numeric tower.

use crate::machine::Cx;
use crate::value::Value;

pub fn is_number(value: Value) -> bool {
    value.is_fixnum()
}

/// `eqv?`, for two values that are not `eq?`: false unless both are numbers.
pub fn eqv(_a: Value, _b: Value) -> bool {
    false
}

pub enum ParseError {
    NotANumber,
    TooLarge,
}

pub fn parse(_cx: &mut Cx, text: &str, radix: u32) -> Result<Value, ParseError> {
    i64::from_str_radix(text, radix).map(Value::fixnum).map_err(|_| ParseError::NotANumber)
}

/// Whether `parse` would take `text` for a number, in radix 10.
pub fn is_number_syntax(text: &str) -> bool {
    text.parse::<i64>().is_ok()
}

pub fn write(out: &mut String, number: Value, _radix: u32) {
    *out += &number.as_fixnum().unwrap_or(0).to_string()
}
