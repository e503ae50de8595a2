//! Shortcuts on flonums, which are unboxed.

use super::{Attempt, Fixnum, Operand};
use crate::value::Value;

/// The float of a fixnum that is sure to have one, or of a flonum.
#[inline(always)]
fn widened(number: Value) -> Option<f64> {
    match number.as_fixnum() {
        Some(n) => (n.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then_some(n as f64),
        None => number.as_flonum(),
    }
}

shortcuts! {
    prefix "fl::";
    total {
        same(x: f64) -> f64 = x;
        add(x: f64, y: f64) -> f64 = x + y;
        sub(x: f64, y: f64) -> f64 = x - y;
        mul(x: f64, y: f64) -> f64 = x * y;
        div(x: f64, y: f64) -> f64 = x / y;
        square(x: f64) -> f64 = x * x;
        negate(x: f64) -> f64 = -x;
        abs(x: f64) -> f64 = x.abs();
        min(x: f64, y: f64) -> f64 = if x < y || x.is_nan() { x } else { y };
        max(x: f64, y: f64) -> f64 = if x > y || x.is_nan() { x } else { y };
        floor(x: f64) -> f64 = x.floor();
        ceiling(x: f64) -> f64 = x.ceil();
        truncate(x: f64) -> f64 = x.trunc();
        round(x: f64) -> f64 = x.round_ties_even();
        root_or_nan(x: f64) -> f64 = x.sqrt();
        exp(x: f64) -> f64 = x.exp();
        atan(x: f64) -> f64 = x.atan();
        eq(x: f64, y: f64) -> bool = x == y;
        lt(x: f64, y: f64) -> bool = x < y;
        gt(x: f64, y: f64) -> bool = x > y;
        le(x: f64, y: f64) -> bool = x <= y;
        ge(x: f64, y: f64) -> bool = x >= y;
        is_zero(x: f64) -> bool = x == 0.0;
        is_positive(x: f64) -> bool = x > 0.0;
        is_negative(x: f64) -> bool = x < 0.0;
    }
    partial {
        sqrt(x: f64) -> f64 = ensure!((x >= 0.0).then_some(x)).sqrt();
        log(x: f64) -> f64 = ensure!((x > 0.0).then_some(x)).ln();
        sin(x: f64) -> f64 = ensure!(x.is_finite().then_some(x)).sin();
        cos(x: f64) -> f64 = ensure!(x.is_finite().then_some(x)).cos();
        to_fixnum(x: f64) -> Fixnum = ensure!(Fixnum::checked(x as i64).filter(|_| x as i64 as f64 == x));

        // These three serve no primitive. They make the operands of the others.
        unbox(number: Value) -> f64 = ensure!(number.as_flonum());
        widen(number: Value) -> f64 = ensure!(widened(number));
        // A product with an exact zero is exact, and a division by one is an error.
        widen_factor(number: Value) -> f64 = ensure!(widened(number).filter(|_| number != Value::fixnum(0)));
    }
}
