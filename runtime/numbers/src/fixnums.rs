//! The common operations on fixnums alone. A result that is no fixnum is an error.

use cargo_scheme_core::machine::{Cx, FaultKind, Outcome};
use cargo_scheme_core::primitives::equivalence::chain;
use cargo_scheme_core::value::{Argument, Value};

const WIDTH: i64 = 63;

/// The index of one of a fixnum's bits.
struct Place(i64);

impl Argument for Place {
    const EXPECTED: &'static str = "a fixnum from 0 to 62";

    #[inline(always)]
    fn accept(value: Value) -> Option<Place> {
        value.as_fixnum().filter(|place| (0..WIDTH).contains(place)).map(Place)
    }
}

/// A shift to the left, or to the right if it is negative.
struct Shift(i64);

impl Argument for Shift {
    const EXPECTED: &'static str = "a fixnum from -62 to 62";

    #[inline(always)]
    fn accept(value: Value) -> Option<Shift> {
        value.as_fixnum().filter(|count| count.abs() < WIDTH).map(Shift)
    }
}

struct Divisor(i64);

impl Argument for Divisor {
    const EXPECTED: &'static str = "a fixnum other than zero";

    #[inline(always)]
    fn accept(value: Value) -> Option<Divisor> {
        value.as_fixnum().filter(|&n| n != 0).map(Divisor)
    }
}

/// Fails if an operation on `a` and `b` had no result: one of them, or that, is no fixnum.
#[inline(always)]
fn or_refuse(cx: &mut Cx, result: Option<Value>, a: Value, b: Value) -> Outcome {
    #[cold]
    #[inline(never)]
    fn refuse(cx: &mut Cx, a: Value, b: Value) -> Option<()> {
        cx.expect::<i64>(a)?;
        cx.expect::<i64>(b)?;
        cx.fail_as(FaultKind::Restriction, "the result is not a fixnum for", &[a, b])
    }
    if result.is_none() {
        refuse(cx, a, b);
    }
    result
}

#[inline(always)]
fn fx_add(cx: &mut Cx, a: Value, b: Value) -> Outcome {
    or_refuse(cx, a.fixnum_add(b), a, b)
}

#[inline(always)]
fn fx_subtract(cx: &mut Cx, a: Value, b: Value) -> Outcome {
    or_refuse(cx, a.fixnum_sub(b), a, b)
}

fn fx_subtract_or_negate(cx: &mut Cx, a: Value, b: Option<Value>) -> Outcome {
    let (a, b) = b.map_or((Value::fixnum(0), a), |b| (a, b));
    fx_subtract(cx, a, b)
}

#[inline(always)]
fn fx_multiply(cx: &mut Cx, a: Value, b: Value) -> Outcome {
    or_refuse(cx, a.fixnum_mul(b), a, b)
}

#[inline(always)]
fn fx_div(cx: &mut Cx, a: i64, Divisor(b): Divisor) -> Outcome {
    or_refuse(cx, Value::try_fixnum(a.div_euclid(b)), Value::fixnum(a), Value::fixnum(b))
}

#[inline(always)]
fn fx_mod(_: &mut Cx, a: i64, Divisor(b): Divisor) -> Outcome {
    Some(Value::fixnum(a.rem_euclid(b)))
}

#[inline(always)]
fn fx_not(_: &mut Cx, n: i64) -> Outcome {
    Some(Value::fixnum(!n))
}

#[inline(always)]
fn fx_shift_left(cx: &mut Cx, n: i64, Place(count): Place) -> Outcome {
    let shifted = Value::fixnum(n << count);
    let is_whole = shifted.as_fixnum().is_some_and(|shifted| shifted >> count == n);
    or_refuse(cx, is_whole.then_some(shifted), Value::fixnum(n), Value::fixnum(count))
}

#[inline(always)]
fn fx_shift_right(_: &mut Cx, n: i64, Place(count): Place) -> Outcome {
    Some(Value::fixnum(n >> count))
}

#[inline(always)]
fn fx_shift(cx: &mut Cx, n: i64, Shift(count): Shift) -> Outcome {
    if count < 0 {
        fx_shift_right(cx, n, Place(-count))
    } else {
        fx_shift_left(cx, n, Place(count))
    }
}

macro_rules! tests {
    ($($name:ident: |$n:ident| $test:expr;)*) => {$(
        #[inline(always)]
        fn $name(_: &mut Cx, $n: i64) -> Option<bool> {
            Some($test)
        }
    )*};
}

tests! {
    fx_is_zero: |n| n == 0;
    fx_is_positive: |n| n > 0;
    fx_is_negative: |n| n < 0;
    fx_is_odd: |n| n & 1 == 1;
    fx_is_even: |n| n & 1 == 0;
}

/// Defines a comparison of two fixnums, and the same of a chain.
macro_rules! comparisons {
    ($($two:ident, $all:ident: $operator:tt;)*) => {$(
        #[inline(always)]
        fn $two(cx: &mut Cx, a: Value, b: Value) -> Option<bool> {
            let Some((m, n)) = a.fixnum_words(b) else {
                or_refuse(cx, None, a, b);
                return None;
            };
            Some(m $operator n)
        }

        fn $all(cx: &mut Cx, a: i64, b: i64, rest: &[Value]) -> Option<bool> {
            Some(chain(cx, b, rest, |m, n| m $operator n)? && a $operator b)
        }
    )*};
}

comparisons! {
    fx_equal, fx_all_equal: ==;
    fx_less, fx_all_less: <;
    fx_greater, fx_all_greater: >;
    fx_less_or_equal, fx_all_less_or_equal: <=;
    fx_greater_or_equal, fx_all_greater_or_equal: >=;
}

fn fold(cx: &mut Cx, first: i64, rest: &[Value], operation: fn(i64, i64) -> i64) -> Outcome {
    let result = rest.iter().try_fold(first, |n, &next| Some(operation(n, cx.expect(next)?)));
    result.map(Value::fixnum)
}

/// Defines an operation that cannot overflow on two fixnums, and the same on any number. Without an
/// identity, it needs one at least.
macro_rules! operations {
    ($($two:ident, $all:ident($($first:ident)?): $operation:expr, $start:expr;)*) => {$(
        #[inline(always)]
        fn $two(_: &mut Cx, a: i64, b: i64) -> Outcome {
            Some(Value::fixnum($operation(a, b)))
        }

        fn $all(cx: &mut Cx, $($first: i64,)? rest: &[Value]) -> Outcome {
            fold(cx, $start, rest, $operation)
        }
    )*};
}

operations! {
    fx_and, fx_and_all(): std::ops::BitAnd::bitand, -1;
    fx_ior, fx_ior_all(): std::ops::BitOr::bitor, 0;
    fx_xor, fx_xor_all(): std::ops::BitXor::bitxor, 0;
    fx_min, fx_min_of_all(first): i64::min, first;
    fx_max, fx_max_of_all(first): i64::max, first;
}

cargo_scheme_core::primitives! {
    inline {
        "fx+" => fx_add(a b): Tests.always(&fx::add);
        "fx-" => fx_subtract(a b): Tests.always(&fx::sub);
        "fx*" => fx_multiply(a b): Tests.always(&fx::mul);
        "fxdiv" => fx_div(a b): Tests.gives(Type::FIXNUM);
        "fxmod" => fx_mod(a b): Tests.gives(Type::FIXNUM);
        "fx=?" => fx_equal(a b): Tests.always(&fx::eq);
        "fx<?" => fx_less(a b): Tests.always(&fx::lt);
        "fx>?" => fx_greater(a b): Tests.always(&fx::gt);
        "fx<=?" => fx_less_or_equal(a b): Tests.always(&fx::le);
        "fx>=?" => fx_greater_or_equal(a b): Tests.always(&fx::ge);
        "fxzero?" => fx_is_zero(n): Tests.always(&fx::is_zero);
        "fxpositive?" => fx_is_positive(n): Tests.always(&fx::is_positive);
        "fxnegative?" => fx_is_negative(n): Tests.always(&fx::is_negative);
        "fxodd?" => fx_is_odd(n): Tests.always(&fx::is_odd);
        "fxeven?" => fx_is_even(n): Tests.always(&fx::is_even);
        "fxmin" => fx_min(a b): Tests.always(&fx::min);
        "fxmax" => fx_max(a b): Tests.always(&fx::max);
        "fxnot" => fx_not(n): Tests.always(&fx::not);
        "fxand" => fx_and(a b): Tests.always(&fx::and);
        "fxior" => fx_ior(a b): Tests.always(&fx::or);
        "fxxor" => fx_xor(a b): Tests.always(&fx::xor);
        "fxarithmetic-shift" => fx_shift(n count): Tests.always(&fx::shift);
        "fxarithmetic-shift-left" => fx_shift_left(n count): Tests.always(&fx::shift_left);
        "fxarithmetic-shift-right" => fx_shift_right(n count): Tests.always(&fx::shift_right);
    }
    checked {
        "fx-" => fx_subtract_or_negate(a [b]): Tests;
        "fx=?" => fx_all_equal(a b ..rest): Tests or fx_equal;
        "fx<?" => fx_all_less(a b ..rest): Tests or fx_less;
        "fx>?" => fx_all_greater(a b ..rest): Tests or fx_greater;
        "fx<=?" => fx_all_less_or_equal(a b ..rest): Tests or fx_less_or_equal;
        "fx>=?" => fx_all_greater_or_equal(a b ..rest): Tests or fx_greater_or_equal;
        "fxmin" => fx_min_of_all(first ..rest): Tests;
        "fxmax" => fx_max_of_all(first ..rest): Tests;
        "fxand" => fx_and_all(..rest): Tests;
        "fxior" => fx_ior_all(..rest): Tests;
        "fxxor" => fx_xor_all(..rest): Tests;
    }
}
