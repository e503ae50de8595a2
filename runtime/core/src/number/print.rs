//! Numbers as text that reads back as the same number.

use std::fmt::Write;
use std::ops::Range;

use super::{Integer, Number, Real, big, float, limbs};
use crate::value::Value;

/// The magnitudes, besides zero, that are written without an exponent.
const POSITIONAL: Range<f64> = 1e-6..1e21;

/// Whether inexact numbers have a notation in `radix`.
pub fn can_write_inexact(radix: u32) -> bool {
    radix == 10 || radix.is_power_of_two()
}

/// Appends `number`, without a prefix. The radix is from 2 to 36; for an inexact number it is ten
/// or a power of two.
pub fn write(out: &mut String, number: Value, radix: u32) {
    if let Some(n) = Integer::of(number) {
        write_integer(out, n, radix);
    } else if let Some(z) = Number::of(number) {
        write_with_precision(out, z, radix, None);
    }
}

/// With a `precision`, each flonum gets a mantissa width: that, or more if it needs more.
pub fn write_with_precision(out: &mut String, z: Number, radix: u32, precision: Option<u64>) {
    if z.as_real().is_some() {
        return write_real(out, z.re, radix, precision);
    }
    if !z.re.is_exactly(0) {
        write_real(out, z.re, radix, precision);
    }
    if z.im.is_finite() && z.im.to_f64().is_sign_positive() {
        out.push('+');
    }
    if z.im.is_exactly(-1) {
        out.push('-');
    } else if !z.im.is_exactly(1) {
        write_real(out, z.im, radix, precision);
    }
    out.push('i');
}

pub fn write_float(out: &mut String, x: f64) {
    write_real(out, Real::Inexact(x), 10, None);
}

fn write_real(out: &mut String, x: Real, radix: u32, precision: Option<u64>) {
    match x {
        Real::Exact(q) => {
            write_integer(out, q.numerator, radix);
            if q.denominator != Integer::ONE {
                out.push('/');
                write_integer(out, q.denominator, radix);
            }
        }
        Real::Inexact(x) if x.is_nan() => out.push_str("+nan.0"),
        Real::Inexact(f64::INFINITY) => out.push_str("+inf.0"),
        Real::Inexact(f64::NEG_INFINITY) => out.push_str("-inf.0"),
        Real::Inexact(x) => {
            if x.is_sign_negative() {
                out.push('-');
            }
            if radix.is_power_of_two() {
                write_bits(out, x, radix);
            } else {
                write_decimal(out, x.abs());
            }
            if let Some(precision) = precision {
                let needed = float::decompose(x).0.checked_ilog2().map_or(0, |top| top + 1);
                let _ = write!(out, "|{}", precision.max(needed.into()));
            }
        }
    }
}

fn write_integer(out: &mut String, n: Integer, radix: u32) {
    if let Some(n) = n.as_fixnum() {
        return out.extend(Digits::new(n, radix).as_bytes().iter().map(|&byte| char::from(byte)));
    } else if n.is_negative() {
        out.push('-');
    }
    out.push_str(&big::to_digits(&n.magnitude(), radix));
}

/// The sign and the digits of a word, in ASCII.
pub struct Digits {
    bytes: [u8; 65],
    start: usize,
}

impl Digits {
    #[inline]
    pub fn new(n: i64, radix: u32) -> Digits {
        // A division by a constant is a multiplication.
        if radix == 10 { Digits::spell(n, 10) } else { Digits::spell(n, radix.into()) }
    }

    #[inline(always)]
    fn spell(n: i64, radix: u64) -> Digits {
        let mut digits = Digits { bytes: [b'-'; _], start: 65 };
        let mut rest = n.unsigned_abs();
        loop {
            let digit = (rest % radix) as u8;
            digits.start -= 1;
            digits.bytes[digits.start] = if digit < 10 { b'0' + digit } else { b'a' + digit - 10 };
            rest /= radix;
            if rest == 0 {
                digits.start -= usize::from(n < 0);
                return digits;
            }
        }
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[self.start..]
    }
}

/// The fewest decimal digits that tell `x` from its neighbours. Both standards ask for a point.
fn write_decimal(out: &mut String, x: f64) {
    let start = out.len();
    let is_positional = x == 0.0 || POSITIONAL.contains(&x);
    let _ = if is_positional { write!(out, "{x}") } else { write!(out, "{x:e}") };
    if !out[start..].contains('.') {
        let end_of_digits = out[start..].find('e').map_or(out.len(), |index| start + index);
        out.insert_str(end_of_digits, ".0");
    }
}

/// All the digits of the magnitude of `x`, which are finitely many in a radix that is a power of two.
fn write_bits(out: &mut String, x: f64, radix: u32) {
    let (significand, exponent) = float::decompose(x);
    let digit_bits = u64::from(radix.ilog2());
    let places = ((-exponent).max(1) as u64).div_ceil(digit_bits);
    let scaled =
        limbs::shift_left(&[significand], (exponent + (places * digit_bits) as i64) as u64);
    let places = places as usize;
    let _ = write!(out, "{:0>1$}", big::to_digits(&scaled, radix), places + 1);
    out.insert(out.len() - places, '.');
}
