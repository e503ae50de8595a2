//! What sort of number a value is.

use super::Whole;
use crate::machine::Cx;
use crate::number::{self, Integer, Number, Real};
use crate::value::{Tag, Value};

#[inline(always)]
fn is_number(x: Value) -> bool {
    #[inline(never)]
    fn is_boxed_number(x: Value) -> bool {
        number::is_number(x)
    }
    x.is_fixnum()
        || x.as_immediate_flonum().is_some()
        || x.has_tag(Tag::Other) && is_boxed_number(x)
}

#[inline(always)]
fn is_complex(x: Value) -> bool {
    is_number(x)
}

#[inline(always)]
fn is_real(x: Value) -> bool {
    is_number(x) && x.as_complex().is_none()
}

#[inline(always)]
fn is_rational(x: Value) -> bool {
    x.is_fixnum() || is_real_that(x, Real::is_finite)
}

#[inline(always)]
fn is_integer(x: Value) -> bool {
    x.is_fixnum() || is_real_that(x, Real::is_integer)
}

#[inline(always)]
fn is_exact_integer(x: Value) -> bool {
    Integer::of(x).is_some()
}

#[inline(never)]
fn is_real_that(x: Value, holds: fn(Real) -> bool) -> bool {
    Real::of(x).is_some_and(holds)
}

/// The real that `x` is `=` to.
fn real_value(x: Value) -> Option<Real> {
    Number::of(x).filter(|z| z.im.is_zero()).map(|z| z.re)
}

fn is_real_valued(x: Value) -> bool {
    real_value(x).is_some()
}

fn is_rational_valued(x: Value) -> bool {
    real_value(x).is_some_and(Real::is_finite)
}

fn is_integer_valued(x: Value) -> bool {
    real_value(x).is_some_and(Real::is_integer)
}

#[inline(always)]
fn is_exact(cx: &mut Cx, z: Value) -> Option<bool> {
    #[cold]
    #[inline(never)]
    fn beyond_fixnums(cx: &mut Cx, z: Value) -> Option<bool> {
        cx.expect(z).map(Number::is_exact)
    }
    if z.is_fixnum() { Some(true) } else { beyond_fixnums(cx, z) }
}

#[inline(always)]
fn is_inexact(cx: &mut Cx, z: Value) -> Option<bool> {
    is_exact(cx, z).map(|exact| !exact)
}

#[inline(always)]
fn is_odd(cx: &mut Cx, n: Value) -> Option<bool> {
    #[cold]
    #[inline(never)]
    fn beyond_fixnums(cx: &mut Cx, n: Value) -> Option<bool> {
        cx.expect(n).map(|Whole(n)| n.is_odd())
    }
    n.as_fixnum().map(|n| n & 1 == 1).or_else(|| beyond_fixnums(cx, n))
}

#[inline(always)]
fn is_even(cx: &mut Cx, n: Value) -> Option<bool> {
    is_odd(cx, n).map(|odd| !odd)
}

fn is_finite(_: &mut Cx, z: Number) -> Option<bool> {
    Some(z.is_finite())
}

fn is_infinite(_: &mut Cx, z: Number) -> Option<bool> {
    Some(z.re.is_infinite() || z.im.is_infinite())
}

fn is_nan(_: &mut Cx, z: Number) -> Option<bool> {
    Some(z.re.is_nan() || z.im.is_nan())
}

primitives! {
    predicates {
        "number?" => is_number(x): Tests.tests(Type::NUMBER);
        "complex?" => is_complex(x): Tests.tests(Type::NUMBER);
        "real?" => is_real(x): Tests;
        "rational?" => is_rational(x): Tests;
        "integer?" => is_integer(x): Tests;
        "exact-integer?" => is_exact_integer(x): Tests;
        "real-valued?" => is_real_valued(x): Tests;
        "rational-valued?" => is_rational_valued(x): Tests;
        "integer-valued?" => is_integer_valued(x): Tests;
    }
    inline {
        "exact?" => is_exact(z): Tests;
        "inexact?" => is_inexact(z): Tests;
        "odd?" => is_odd(n): Tests.often(&[fx::is_odd]);
        "even?" => is_even(n): Tests.often(&[fx::is_even]);
    }
    checked {
        "finite?" => is_finite(z): Tests;
        "infinite?" => is_infinite(z): Tests;
        "nan?" => is_nan(z): Tests;
    }
}
