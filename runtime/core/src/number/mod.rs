//! The numeric tower.
//!
//! Each level is a small `Copy` type built on the one below: `Integer`, `Rational`, `Real`,
//! `Number`. Only an integer lives on the Scheme heap while it is worked on; the others are taken
//! apart on the way in and boxed on the way out. A function that takes no `Cx` allocates nothing there.
//!
//! Every number has one representation: an integer that fits a fixnum is one, a ratio is in lowest
//! terms, and the parts of a complex number are both exact or both inexact.

mod big;
mod bits;
mod complex;
mod elementary;
mod float;
mod integer;
mod limbs;
mod parse;
mod plane;
mod power;
mod print;
mod rational;
mod real;
mod scratch;
#[cfg(test)]
mod tests;
mod trigonometry;
mod wide;

pub use complex::Number;
pub use integer::{Integer, Rounding};
pub use parse::{ParseError, is_number_syntax, parse};
pub use plane::Point;
pub use print::write;
pub use print::{Digits, can_write_inexact, write_float, write_with_precision};
pub use rational::Rational;
pub use real::{Operator, Real};
pub use trigonometry::on_floats;

use crate::value::Value;

#[inline]
pub fn is_number(value: Value) -> bool {
    is_real(value) || value.as_complex().is_some()
}

#[inline]
pub(crate) fn is_real(value: Value) -> bool {
    value.is_fixnum()
        || value.as_flonum().is_some()
        || value.as_bignum().is_some()
        || value.as_ratio().is_some()
}

/// `eqv?`, for two values that are not `eq?`: false unless both are numbers.
pub fn eqv(a: Value, b: Value) -> bool {
    let same = |a, b| a == b || eqv(a, b);
    if let (Some(x), Some(y)) = (a.as_flonum(), b.as_flonum()) {
        // All NaNs print alike, and the sign that an operation gives one depends on the processor.
        x.to_bits() == y.to_bits() || x.is_nan() && y.is_nan()
    } else if let (Some(m), Some(n)) = (a.as_bignum(), b.as_bignum()) {
        m.is_negative() == n.is_negative() && m.limbs() == n.limbs()
    } else if let (Some(p), Some(q)) = (a.as_ratio(), b.as_ratio()) {
        same(p.numerator(), q.numerator()) && same(p.denominator(), q.denominator())
    } else if let (Some(z), Some(w)) = (a.as_complex(), b.as_complex()) {
        same(z.real(), w.real()) && same(z.imaginary(), w.imaginary())
    } else {
        false
    }
}
