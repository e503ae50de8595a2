//! The order of numbers.

use std::cmp::Ordering;

use super::immediate_floats;
use crate::machine::{Cx, Outcome};
use crate::number::{Integer, Number, Real};
use crate::value::Value;

const ZERO: Value = Value::fixnum(0);

/// The float of a fixnum that is sure to have one.
#[inline(always)]
fn lossless(n: i64) -> Option<f64> {
    (n.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then_some(n as f64)
}

#[inline(never)]
fn equal_in_tower(cx: &mut Cx, a: Value, b: Value) -> Option<bool> {
    Some(cx.expect::<Number>(a)?.equals(cx.expect(b)?))
}

#[inline(never)]
fn ordered_in_tower(cx: &mut Cx, a: Value, b: Value, holds: fn(Ordering) -> bool) -> Option<bool> {
    Some(cx.expect::<Real>(a)?.compare(cx.expect(b)?).is_some_and(holds))
}

/// Defines a comparison of two numbers, and the same of a chain. After the operator come a pair of
/// integers for which it holds, and one for which it fails.
macro_rules! comparisons {
    ($($two:ident, $all:ident: $operator:tt $holding:tt $failing:tt, $in_tower:ident($($holds:path)?);)*) => {$(
        #[inline(always)]
        fn $two(cx: &mut Cx, a: Value, b: Value) -> Option<bool> {
            #[cold]
            #[inline(never)]
            fn beyond_fixnums(cx: &mut Cx, a: Value, b: Value) -> Option<bool> {
                match immediate_floats(a, b, lossless) {
                    Some((x, y)) => Some(x $operator y),
                    None => match (Integer::of(a), Integer::of(b)) {
                        (Some(m), Some(n)) => Some(m.compare(n) $operator Ordering::Equal),
                        _ => $in_tower(cx, a, b $(, $holds)?),
                    },
                }
            }
            // Both paths end in the one comparison, which LLVM can then fuse with the branch after it.
            let (m, n) = match a.fixnum_words(b) {
                Some(words) => words,
                None if beyond_fixnums(cx, a, b)? => $holding,
                None => $failing,
            };
            Some(m $operator n)
        }

        fn $all(cx: &mut Cx, first: Value, rest: &[Value]) -> Option<bool> {
            chain(cx, first, rest, $two)
        }
    )*};
}

comparisons! {
    equal_numbers, all_equal_numbers: == (0, 0) (1, 0), equal_in_tower();
    less, all_less: < (0, 1) (1, 0), ordered_in_tower(Ordering::is_lt);
    greater, all_greater: > (1, 0) (0, 1), ordered_in_tower(Ordering::is_gt);
    less_or_equal, all_less_or_equal: <= (0, 1) (1, 0), ordered_in_tower(Ordering::is_le);
    greater_or_equal, all_greater_or_equal: >= (1, 0) (0, 1), ordered_in_tower(Ordering::is_ge);
}

/// Goes on after a pair that fails, so that every argument is checked.
#[inline(always)]
fn chain(
    cx: &mut Cx,
    first: Value,
    rest: &[Value],
    holds: fn(&mut Cx, Value, Value) -> Option<bool>,
) -> Option<bool> {
    if rest.is_empty() {
        holds(cx, first, first)?;
    }
    let (mut previous, mut all_hold) = (first, true);
    for &next in rest {
        all_hold &= holds(cx, previous, next)?;
        previous = next;
    }
    Some(all_hold)
}

#[inline(always)]
fn is_zero(cx: &mut Cx, z: Value) -> Option<bool> {
    equal_numbers(cx, z, ZERO)
}

#[inline(always)]
fn is_positive(cx: &mut Cx, x: Value) -> Option<bool> {
    greater(cx, x, ZERO)
}

#[inline(always)]
fn is_negative(cx: &mut Cx, x: Value) -> Option<bool> {
    less(cx, x, ZERO)
}

/// The one that lies to the `side` of the other. It is inexact if either is, and NaN if either is.
#[cold]
#[inline(never)]
fn extreme(cx: &mut Cx, a: Value, b: Value, side: Ordering) -> Outcome {
    if let (Some(x), Some(y)) = (a.as_flonum(), b.as_flonum()) {
        return Some(if x.is_nan() || x.partial_cmp(&y) == Some(side) { a } else { b });
    }
    let (x, y): (Real, Real) = (cx.expect(a)?, cx.expect(b)?);
    let winner = if x.is_nan() || x.compare(y) == Some(side) { x } else { y };
    Some(winner.exact_if(x.is_exact() && y.is_exact()).value(cx))
}

#[inline(always)]
fn min(cx: &mut Cx, a: Value, b: Value) -> Outcome {
    match a.fixnum_words(b) {
        Some((m, n)) => Some(if m < n { a } else { b }),
        None => extreme(cx, a, b, Ordering::Less),
    }
}

#[inline(always)]
fn max(cx: &mut Cx, a: Value, b: Value) -> Outcome {
    match a.fixnum_words(b) {
        Some((m, n)) => Some(if m > n { a } else { b }),
        None => extreme(cx, a, b, Ordering::Greater),
    }
}

fn min_of_all(cx: &mut Cx, first: Value, rest: &[Value]) -> Outcome {
    cx.expect::<Real>(first)?;
    rest.iter().try_fold(first, |least, &next| min(cx, least, next))
}

fn max_of_all(cx: &mut Cx, first: Value, rest: &[Value]) -> Outcome {
    cx.expect::<Real>(first)?;
    rest.iter().try_fold(first, |most, &next| max(cx, most, next))
}

primitives! {
    inline {
        "=" => equal_numbers(a b): Tests.often(&[fx::eq, fl::eq]);
        "<" => less(a b): Tests.often(&[fx::lt, fl::lt]);
        ">" => greater(a b): Tests.often(&[fx::gt, fl::gt]);
        "<=" => less_or_equal(a b): Tests.often(&[fx::le, fl::le]);
        ">=" => greater_or_equal(a b): Tests.often(&[fx::ge, fl::ge]);
        "zero?" => is_zero(z): Tests.often(&[fx::is_zero, fl::is_zero]);
        "positive?" => is_positive(x): Tests.often(&[fx::is_positive, fl::is_positive]);
        "negative?" => is_negative(x): Tests.often(&[fx::is_negative, fl::is_negative]);
        "min" => min(a b): Computes.often(&[fx::min, fl::min]);
        "max" => max(a b): Computes.often(&[fx::max, fl::max]);
    }
    checked {
        "=" => all_equal_numbers(first ..rest): Tests or equal_numbers;
        "<" => all_less(first ..rest): Tests or less;
        ">" => all_greater(first ..rest): Tests or greater;
        "<=" => all_less_or_equal(first ..rest): Tests or less_or_equal;
        ">=" => all_greater_or_equal(first ..rest): Tests or greater_or_equal;
        "min" => min_of_all(first ..rest): Computes or min;
        "max" => max_of_all(first ..rest): Computes or max;
    }
}
