//! The bits of exact integers.

use crate::machine::{Cx, Outcome};
use crate::number::Integer;
use crate::value::{Argument, IntoValue, Value};

impl Argument for Integer {
    const EXPECTED: &'static str = "an exact integer";

    fn accept(value: Value) -> Option<Integer> {
        Integer::of(value)
    }
}

impl IntoValue for Integer {
    fn into_value(self, _: &mut Cx) -> Value {
        self.value()
    }
}

/// A number of bits. No integer is as long as a bignum, so all bignums count alike.
struct Distance(u64);

impl Distance {
    fn of(n: Integer) -> Distance {
        Distance(n.as_fixnum().map_or(u64::MAX, i64::unsigned_abs))
    }
}

impl Argument for Distance {
    const EXPECTED: &'static str = "an exact integer that is not negative";

    fn accept(value: Value) -> Option<Distance> {
        Integer::of(value).filter(|n| !n.is_negative()).map(Distance::of)
    }
}

#[cold]
#[inline(never)]
fn combine(cx: &mut Cx, a: Value, b: Value, operation: fn(u64, u64) -> u64) -> Outcome {
    let (m, n): (Integer, Integer) = (cx.expect(a)?, cx.expect(b)?);
    Some(m.combine_bits(cx, n, operation).value())
}

/// Defines an operation on two integers, and the same on any number.
macro_rules! operations {
    ($($two:ident, $all:ident: $operator:tt $identity:literal;)*) => {$(
        #[inline(always)]
        fn $two(cx: &mut Cx, a: Value, b: Value) -> Outcome {
            match (a.as_fixnum(), b.as_fixnum()) {
                (Some(m), Some(n)) => Some(Value::fixnum(m $operator n)),
                _ => combine(cx, a, b, |m, n| m $operator n),
            }
        }

        fn $all(cx: &mut Cx, integers: &[Value]) -> Outcome {
            integers.iter().try_fold(Value::fixnum($identity), |bits, &next| $two(cx, bits, next))
        }
    )*};
}

operations! {
    bitwise_and, bitwise_and_all: & -1;
    bitwise_ior, bitwise_ior_all: | 0;
    bitwise_xor, bitwise_xor_all: ^ 0;
}

#[inline(always)]
fn bitwise_not(cx: &mut Cx, n: Value) -> Outcome {
    bitwise_xor(cx, n, Value::fixnum(-1))
}

fn shift_left(cx: &mut Cx, n: Integer, Distance(count): Distance) -> Option<Integer> {
    let small = n.as_fixnum().filter(|_| count < 64).map(|n| i128::from(n) << count);
    match small.map(i64::try_from) {
        Some(Ok(shifted)) => Some(Integer::new(cx, shifted)),
        _ => n.shift_left(cx, count),
    }
}

fn shift_right(cx: &mut Cx, n: Integer, Distance(count): Distance) -> Option<Integer> {
    Some(match n.as_fixnum() {
        Some(n) => Integer::new(cx, n >> count.min(63)),
        None => n.shift_right(cx, count),
    })
}

fn shift(cx: &mut Cx, n: Integer, count: Integer) -> Option<Integer> {
    let distance = Distance::of(count);
    if count.is_negative() { shift_right(cx, n, distance) } else { shift_left(cx, n, distance) }
}

fn bit_field(cx: &mut Cx, n: Integer, start: Distance, width: Distance) -> Option<Integer> {
    match n.as_fixnum() {
        Some(n) if width.0 < 63 => Some(Integer::new(cx, n >> start.0.min(63) & !(-1 << width.0))),
        _ => n.field(cx, start.0, width.0),
    }
}

fn bit_count(_: &mut Cx, n: Integer) -> Outcome {
    let count = n.population() as i64;
    Some(Value::fixnum(if n.is_negative() { !count } else { count }))
}

fn bit_width(_: &mut Cx, n: Integer) -> Option<usize> {
    Some(n.width() as usize)
}

fn first_bit_set(_: &mut Cx, n: Integer) -> Outcome {
    Some(Value::fixnum(n.lowest_one().map_or(-1, |index| index as i64)))
}

fn is_bit_set(_: &mut Cx, n: Integer, Distance(index): Distance) -> Option<bool> {
    Some(n.bit(index))
}

primitives! {
    inline {
        "bitwise-and" => bitwise_and(a b): Computes;
        "bitwise-ior" => bitwise_ior(a b): Computes;
        "bitwise-xor" => bitwise_xor(a b): Computes;
        "bitwise-not" => bitwise_not(n): Computes;
    }
    checked {
        "bitwise-and" => bitwise_and_all(..integers): Computes;
        "bitwise-ior" => bitwise_ior_all(..integers): Computes;
        "bitwise-xor" => bitwise_xor_all(..integers): Computes;
        "bitwise-arithmetic-shift" => shift(n count): Computes;
        "bitwise-arithmetic-shift-left" => shift_left(n count): Computes;
        "bitwise-arithmetic-shift-right" => shift_right(n count): Computes;
        "%bit-field" => bit_field(n start width): Computes;
        "bitwise-bit-count" => bit_count(n): Tests;
        "bitwise-length" => bit_width(n): Tests;
        "bitwise-first-bit-set" => first_bit_set(n): Tests;
        "bitwise-bit-set?" => is_bit_set(n index): Tests;
    }
}
