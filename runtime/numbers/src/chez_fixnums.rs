//! The operations on fixnums that Chez Scheme adds: division that truncates, and shifts that let
//! bits fall off.

use cargo_scheme_core::machine::{Cx, FaultKind, Outcome};
use cargo_scheme_core::value::{Argument, Value};

/// How many of a fixnum's 63 bits to shift out.
struct BitCount(u32);

impl Argument for BitCount {
    const EXPECTED: &'static str = "a fixnum from 0 to 63";

    #[inline(always)]
    fn accept(value: Value) -> Option<BitCount> {
        value
            .as_fixnum()
            .filter(|count| (0..64).contains(count))
            .map(|count| BitCount(count as u32))
    }
}

#[inline(always)]
fn result_of(cx: &mut Cx, result: Option<i64>, a: i64, b: i64) -> Outcome {
    #[cold]
    #[inline(never)]
    fn refuse(cx: &mut Cx, a: i64, b: i64) -> Outcome {
        if b == 0 {
            return cx.wrong_type("a fixnum other than zero", Value::fixnum(b));
        }
        let operands = [a, b].map(Value::fixnum);
        cx.fail_as(FaultKind::Restriction, "the result is not a fixnum for", &operands)
    }
    result.and_then(Value::try_fixnum).or_else(|| refuse(cx, a, b))
}

#[inline(always)]
fn fx_quotient(cx: &mut Cx, a: i64, b: i64) -> Outcome {
    result_of(cx, a.checked_div(b), a, b)
}

fn fx_quotient_of_all(cx: &mut Cx, first: i64, divisors: &[Value]) -> Outcome {
    if divisors.is_empty() {
        return fx_quotient(cx, 1, first);
    }
    divisors.iter().try_fold(Value::fixnum(first), |quotient, &divisor| {
        let (a, b) = (cx.expect(quotient)?, cx.expect(divisor)?);
        fx_quotient(cx, a, b)
    })
}

#[inline(always)]
fn fx_remainder(cx: &mut Cx, a: i64, b: i64) -> Outcome {
    result_of(cx, a.checked_rem(b), a, b)
}

#[inline(always)]
fn fx_modulo(cx: &mut Cx, a: i64, b: i64) -> Outcome {
    let with_sign_of_divisor =
        |rest| if rest != 0 && (rest < 0) != (b < 0) { rest + b } else { rest };
    result_of(cx, a.checked_rem(b).map(with_sign_of_divisor), a, b)
}

#[inline(always)]
fn fx_shift_left_logical(_: &mut Cx, n: i64, BitCount(count): BitCount) -> Outcome {
    Some(Value::fixnum(n << count))
}

#[inline(always)]
fn fx_shift_right_logical(_: &mut Cx, n: i64, BitCount(count): BitCount) -> Outcome {
    Some(Value::fixnum((n & i64::MAX) >> count))
}

#[inline(always)]
fn fx_shift_right_arithmetic(_: &mut Cx, n: i64, BitCount(count): BitCount) -> Outcome {
    Some(Value::fixnum(n >> count))
}

cargo_scheme_core::primitives! {
    inline {
        "fxquotient" => fx_quotient(a b): Tests.gives(Type::FIXNUM);
        "fxremainder" => fx_remainder(a b): Tests.gives(Type::FIXNUM);
        "fxmodulo" => fx_modulo(a b): Tests.gives(Type::FIXNUM);
        "fxsll" => fx_shift_left_logical(n count): Tests.gives(Type::FIXNUM);
        "fxsrl" => fx_shift_right_logical(n count): Tests.gives(Type::FIXNUM);
        "fxsra" => fx_shift_right_arithmetic(n count): Tests.gives(Type::FIXNUM);
    }
    checked {
        "fxquotient" => fx_quotient_of_all(first ..divisors): Tests;
    }
}
