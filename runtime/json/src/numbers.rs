//! The values of numbers.

use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::number;
use cargo_scheme_core::value::Value;

use crate::problem::{Problem, count_characters};

/// The time to convert an integer grows with the square of its length.
const MOST_DIGITS: usize = 100_000;

/// The digits at the start of some text.
struct Digits<'a> {
    count: usize,
    rest: &'a [u8],
}

/// Appends each digit to `value`, which wraps around if there are too many.
#[inline(always)]
fn digits<'a>(text: &'a [u8], value: &mut u64) -> Digits<'a> {
    let mut rest = text;
    while let [digit @ b'0'..=b'9', more @ ..] = rest {
        *value = value.wrapping_mul(10).wrapping_add((digit - b'0').into());
        rest = more;
    }
    Digits { count: text.len() - rest.len(), rest }
}

/// It is exact unless it has a point or an exponent.
#[inline]
pub fn number(cx: &mut Cx, text: &[u8]) -> Result<Value, Problem> {
    let fault = |fault, rest: &[u8]| Problem::Malformed(fault, count_characters(rest));
    let some_digits = |text, value: &mut u64| match digits(text, value) {
        Digits { count: 0, rest } => Err(fault("a number lacks a digit", rest)),
        digits => Ok(digits),
    };
    let magnitude = text.strip_prefix(b"-").unwrap_or(text);
    let (is_negative, mut significand) = (magnitude.len() < text.len(), 0);
    let whole = some_digits(magnitude, &mut significand)?;
    if whole.count > 1 && magnitude[0] == b'0' {
        return Err(fault("a number has a leading zero", magnitude));
    } else if whole.rest.is_empty() && whole.count <= 18 {
        let n = significand as i64;
        return Ok(Value::fixnum(if is_negative { -n } else { n }));
    } else if whole.rest.is_empty() {
        return long_integer(cx, text, whole.count);
    }
    let fraction = match whole.rest {
        [b'.', rest @ ..] => some_digits(rest, &mut significand)?,
        rest => Digits { count: 0, rest },
    };
    let rest = match fraction.rest {
        // Both operands are exact, so the quotient is rounded once.
        [] if whole.count + fraction.count <= 15 => {
            let x = significand as f64 / 10u64.pow(fraction.count as u32) as f64;
            return Ok(Value::flonum(cx, if is_negative { -x } else { x }));
        }
        [b'e' | b'E', b'+' | b'-', rest @ ..] | [b'e' | b'E', rest @ ..] => {
            some_digits(rest, &mut 0)?.rest
        }
        rest => rest,
    };
    if !rest.is_empty() {
        return Err(fault("a number has a stray character", rest));
    }
    match str::from_utf8(text).ok().and_then(|text| text.parse::<f64>().ok()) {
        Some(x) if x.is_finite() => Ok(Value::flonum(cx, x)),
        _ => Err(fault("a number is too large for a flonum", text)),
    }
}

#[cold]
fn long_integer(cx: &mut Cx, text: &[u8], digits: usize) -> Result<Value, Problem> {
    let too_long = Problem::Malformed("an integer has more than 100,000 digits", text.len());
    let text = str::from_utf8(text).ok().filter(|_| digits <= MOST_DIGITS);
    text.and_then(|text| number::parse(cx, text, 10).ok()).ok_or(too_long)
}
