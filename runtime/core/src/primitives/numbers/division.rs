//! Division with a remainder, rounding, and common divisors.

use super::Whole;
use crate::machine::{Cx, Outcome};
use crate::number::{Integer, Real, Rounding};
use crate::value::Value;

/// The quotient and the remainder. The divisions of R6RS take any reals, the others only integers.
fn divide_whole(cx: &mut Cx, a: Value, b: Value, rounding: Rounding) -> Option<[Value; 2]> {
    if let (Some(m), Some(n)) = (Integer::of(a), Integer::of(b))
        && n != Integer::ZERO
    {
        let (quotient, remainder) = m.divide(cx, n, rounding);
        return Some([quotient.value(), remainder.value()]);
    }
    let (x, y): (Real, Real) = match rounding {
        Rounding::Euclid | Rounding::Centre => (cx.expect(a)?, cx.expect(b)?),
        _ => (cx.expect::<Whole>(a)?.0, cx.expect::<Whole>(b)?.0),
    };
    let (quotient, remainder) = x.divide_whole(cx, y, rounding)?;
    Some([quotient.value(cx), remainder.value(cx)])
}

/// Operands of at most two words, for which all ways of rounding but one agree.
#[inline(always)]
fn small_naturals(a: Value, b: Value, rounding: Rounding) -> Option<(u128, u128)> {
    let (m @ 0.., n @ 1..) = (Integer::double_word(a)?, Integer::double_word(b)?) else {
        return None;
    };
    (rounding != Rounding::Centre).then_some((m as u128, n as u128))
}

#[cold]
#[inline(never)]
fn any_quotient(cx: &mut Cx, a: Value, b: Value, rounding: Rounding) -> Outcome {
    match small_naturals(a, b, rounding) {
        Some((m, n)) => Some(Integer::from_i128(cx, (m / n) as i128).value()),
        None => divide_whole(cx, a, b, rounding).map(|[quotient, _]| quotient),
    }
}

#[cold]
#[inline(never)]
fn any_remainder(cx: &mut Cx, a: Value, b: Value, rounding: Rounding) -> Outcome {
    match small_naturals(a, b, rounding) {
        Some((m, n)) => Some(Integer::from_i128(cx, (m % n) as i128).value()),
        None => divide_whole(cx, a, b, rounding).map(|[_, remainder]| remainder),
    }
}

#[inline(always)]
fn both(cx: &mut Cx, a: Value, b: Value, rounding: Rounding) -> Outcome {
    if let (Some(m @ 0..), Some(n @ 1..)) = (a.as_fixnum(), b.as_fixnum())
        && rounding != Rounding::Centre
    {
        return Some(cx.values(&[Value::fixnum(m / n), Value::fixnum(m % n)]));
    }
    divide_whole(cx, a, b, rounding).map(|results| cx.values(&results))
}

/// Defines divisions whose fast path is two fixnums with a positive divisor: those cannot overflow.
macro_rules! divisions {
    ($($name:ident: $on_fixnums:path, $in_general:ident, $rounding:ident;)*) => {$(
        #[inline(always)]
        fn $name(cx: &mut Cx, a: Value, b: Value) -> Outcome {
            match (a.as_fixnum(), b.as_fixnum()) {
                (Some(m), Some(n @ 1..)) => Some(Value::fixnum($on_fixnums(m, n))),
                _ => $in_general(cx, a, b, Rounding::$rounding),
            }
        }
    )*};
}

divisions! {
    quotient: i64::wrapping_div, any_quotient, Truncate;
    remainder: i64::wrapping_rem, any_remainder, Truncate;
    modulo: i64::rem_euclid, any_remainder, Floor;
    truncate_quotient: i64::wrapping_div, any_quotient, Truncate;
    truncate_remainder: i64::wrapping_rem, any_remainder, Truncate;
    floor_quotient: i64::div_euclid, any_quotient, Floor;
    floor_remainder: i64::rem_euclid, any_remainder, Floor;
    euclid_quotient: i64::div_euclid, any_quotient, Euclid;
    euclid_remainder: i64::rem_euclid, any_remainder, Euclid;
}

fn centred_quotient(cx: &mut Cx, a: Value, b: Value) -> Outcome {
    any_quotient(cx, a, b, Rounding::Centre)
}

fn centred_remainder(cx: &mut Cx, a: Value, b: Value) -> Outcome {
    any_remainder(cx, a, b, Rounding::Centre)
}

fn truncate_divide(cx: &mut Cx, a: Value, b: Value) -> Outcome {
    both(cx, a, b, Rounding::Truncate)
}

fn floor_divide(cx: &mut Cx, a: Value, b: Value) -> Outcome {
    both(cx, a, b, Rounding::Floor)
}

fn euclid_divide(cx: &mut Cx, a: Value, b: Value) -> Outcome {
    both(cx, a, b, Rounding::Euclid)
}

fn centred_divide(cx: &mut Cx, a: Value, b: Value) -> Outcome {
    both(cx, a, b, Rounding::Centre)
}

/// Defines a way of rounding to an integer.
macro_rules! roundings {
    ($($name:ident: $on_floats:path, $rounding:ident;)*) => {$(
        fn $name(cx: &mut Cx, x: Value) -> Outcome {
            if x.is_fixnum() {
                return Some(x);
            }
            Some(match cx.expect(x)? {
                Real::Exact(q) => q.round(cx, Rounding::$rounding).value(),
                Real::Inexact(x) => Value::flonum(cx, $on_floats(x)),
            })
        }
    )*};
}

roundings! {
    floor: f64::floor, Floor;
    ceiling: f64::ceil, Ceiling;
    truncate: f64::trunc, Truncate;
    round: f64::round_ties_even, Even;
}

/// Combines integers exactly. The result is inexact if any of them is.
fn fold_integers(
    cx: &mut Cx,
    identity: Integer,
    integers: &[Value],
    combine: fn(Integer, &mut Cx, Integer) -> Option<Integer>,
) -> Option<Real> {
    let (mut result, mut exact) = (identity, true);
    for &value in integers {
        let next = match Integer::of(value) {
            Some(next) => next,
            None => {
                exact = false;
                cx.expect::<Whole>(value)?.to_exact(cx)?
            }
        };
        result = combine(result, cx, next)?;
    }
    Some(Real::from(result).exact_if(exact))
}

fn gcd(cx: &mut Cx, integers: &[Value]) -> Option<Real> {
    fold_integers(cx, Integer::ZERO, integers, |m, cx, n| Some(m.gcd(cx, n)))
}

fn lcm(cx: &mut Cx, integers: &[Value]) -> Option<Real> {
    fold_integers(cx, Integer::ONE, integers, Integer::lcm)
}

primitives! {
    inline {
        "quotient" => quotient(a b): Computes.often(&[fx::quotient]);
        "remainder" => remainder(a b): Computes.often(&[fx::remainder]);
        "modulo" => modulo(a b): Computes.often(&[fx::modulo]);
        "truncate-quotient" => truncate_quotient(a b): Computes.often(&[fx::quotient]);
        "truncate-remainder" => truncate_remainder(a b): Computes.often(&[fx::remainder]);
        "floor-quotient" => floor_quotient(a b): Computes.often(&[fx::div]);
        "floor-remainder" => floor_remainder(a b): Computes.often(&[fx::modulo]);
        "div" => euclid_quotient(a b): Computes.often(&[fx::div]);
        "mod" => euclid_remainder(a b): Computes.often(&[fx::modulo]);
    }
    checked {
        "div0" => centred_quotient(a b): Computes;
        "mod0" => centred_remainder(a b): Computes;
        "truncate/" => truncate_divide(a b): Allocates;
        "floor/" => floor_divide(a b): Allocates;
        "div-and-mod" => euclid_divide(a b): Allocates;
        "div0-and-mod0" => centred_divide(a b): Allocates;
        "floor" => floor(x): Computes.often(&[fx::same, fl::floor]);
        "ceiling" => ceiling(x): Computes.often(&[fx::same, fl::ceiling]);
        "truncate" => truncate(x): Computes.often(&[fx::same, fl::truncate]);
        "round" => round(x): Computes.often(&[fx::same, fl::round]);
        "gcd" => gcd(..integers): Computes;
        "lcm" => lcm(..integers): Computes;
    }
}
