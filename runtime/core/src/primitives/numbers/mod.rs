//! The procedures on numbers. These modules hold the fast paths; the mathematics is in `number`.
//!
//! The common operations have three tiers. Fixnums are handled inline. The one call leads to a
//! function that handles flonums without a stack frame, and that jumps to the whole tower for the rest.

pub(super) mod arithmetic;
pub(super) mod classify;
pub(super) mod compare;
pub(super) mod division;

use crate::machine::Cx;
use crate::number::{Integer, Number, Real};
use crate::value::{Argument, IntoValue, Type, Value};

/// An integer, exact or not.
#[derive(Clone, Copy)]
struct Whole(Real);

impl Whole {
    fn to_exact(self, cx: &mut Cx) -> Option<Integer> {
        Some(self.0.to_exact(cx)?.numerator)
    }
}

impl Argument for Whole {
    const EXPECTED: &'static str = "an integer";

    #[inline]
    fn accept(value: Value) -> Option<Whole> {
        Real::of(value).filter(|x| x.is_integer()).map(Whole)
    }
}

impl Argument for Real {
    const EXPECTED: &'static str = "a real number";

    #[inline]
    fn accept(value: Value) -> Option<Real> {
        Real::of(value)
    }
}

impl Argument for Number {
    const EXPECTED: &'static str = "a number";

    #[inline]
    fn accept(value: Value) -> Option<Number> {
        Number::of(value)
    }
}

impl IntoValue for Real {
    const TYPE: Type = Type::NUMBER;

    #[inline]
    fn into_value(self, cx: &mut Cx) -> Value {
        self.value(cx)
    }
}

impl IntoValue for Number {
    const TYPE: Type = Type::NUMBER;

    #[inline]
    fn into_value(self, cx: &mut Cx) -> Value {
        self.value(cx)
    }
}

/// The floats of two immediate flonums, or of one and a fixnum that `convert` accepts.
#[inline(always)]
fn immediate_floats(
    a: Value,
    b: Value,
    convert: impl Fn(i64) -> Option<f64>,
) -> Option<(f64, f64)> {
    match (a.as_immediate_flonum(), b.as_immediate_flonum()) {
        (Some(x), Some(y)) => Some((x, y)),
        (Some(x), None) => Some((x, convert(b.as_fixnum()?)?)),
        (None, Some(y)) => Some((convert(a.as_fixnum()?)?, y)),
        (None, None) => None,
    }
}

impl Argument for Integer {
    const EXPECTED: &'static str = "an exact integer";

    #[inline]
    fn accept(value: Value) -> Option<Integer> {
        Integer::of(value)
    }
}

impl IntoValue for Integer {
    const TYPE: Type = Type::FIXNUM.or(Type::TOWER);

    #[inline]
    fn into_value(self, _: &mut Cx) -> Value {
        self.value()
    }
}
