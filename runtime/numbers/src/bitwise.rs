//! The bits of exact integers.

use cargo_scheme_core::fast::{Attempt, fixnums};
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::number::Integer;
use cargo_scheme_core::value::{Argument, Value};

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

/// Defines an operation on two integers, and the same on any number.
macro_rules! operations {
    ($($two:ident, $all:ident: $operator:tt $identity:literal;)*) => {$(
        #[inline(always)]
        fn $two(cx: &mut Cx, a: Value, b: Value) -> Outcome {
            #[cold]
            #[inline(never)]
            fn beyond_fixnums(cx: &mut Cx, a: Value, b: Value) -> Outcome {
                if let (Some(m), Some(n)) = (Integer::double_word(a), Integer::double_word(b)) {
                    return Some(Integer::from_i128(cx, m $operator n).value());
                }
                let (m, n): (Integer, Integer) = (cx.expect(a)?, cx.expect(b)?);
                Some(m.combine_bits(cx, n, |m, n| m $operator n).value())
            }
            match (a.as_fixnum(), b.as_fixnum()) {
                (Some(m), Some(n)) => Some(Value::fixnum(m $operator n)),
                _ => beyond_fixnums(cx, a, b),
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

fn any_left(cx: &mut Cx, n: Integer, Distance(count): Distance) -> Option<Integer> {
    match Integer::double_word(n.value()) {
        Some(n) if count < 128 && n << count >> count == n => {
            Some(Integer::from_i128(cx, n << count))
        }
        _ => n.shift_left(cx, count),
    }
}

fn any_right(cx: &mut Cx, n: Integer, Distance(count): Distance) -> Option<Integer> {
    Some(match Integer::double_word(n.value()) {
        Some(n) => Integer::from_i128(cx, n >> count.min(127)),
        None => n.shift_right(cx, count),
    })
}

fn any_way(cx: &mut Cx, n: Integer, count: Integer) -> Option<Integer> {
    let distance = Distance::of(count);
    if count.is_negative() { any_right(cx, n, distance) } else { any_left(cx, n, distance) }
}

macro_rules! shifts {
    ($($name:ident: $in_general:ident;)*) => {$(
        #[inline(always)]
        fn $name(cx: &mut Cx, n: Value, count: Value) -> Outcome {
            #[cold]
            #[inline(never)]
            fn beyond_fixnums(cx: &mut Cx, n: Value, count: Value) -> Outcome {
                let (n, count) = (cx.expect(n)?, cx.expect(count)?);
                $in_general(cx, n, count).map(Integer::value)
            }
            match n.fixnum_words(count).map(|_| fixnums::$name(n, count)) {
                Some(Attempt::Done(shifted)) => Some(shifted),
                _ => beyond_fixnums(cx, n, count),
            }
        }
    )*};
}

shifts! {
    shift: any_way;
    shift_left: any_left;
    shift_right: any_right;
}

fn bit_field(cx: &mut Cx, n: Integer, start: Distance, width: Distance) -> Option<Integer> {
    match Integer::double_word(n.value()) {
        Some(n) if width.0 < 127 => {
            Some(Integer::from_i128(cx, n >> start.0.min(127) & !(-1 << width.0)))
        }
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

cargo_scheme_core::primitives! {
    inline {
        "bitwise-and" => bitwise_and(a b): Computes.often(&[fx::and]);
        "bitwise-ior" => bitwise_ior(a b): Computes.often(&[fx::or]);
        "bitwise-xor" => bitwise_xor(a b): Computes.often(&[fx::xor]);
        "bitwise-not" => bitwise_not(n): Computes.often(&[fx::not]);
        "bitwise-arithmetic-shift" => shift(n count): Computes.often(&[fx::shift]);
        "bitwise-arithmetic-shift-left" => shift_left(n count): Computes.often(&[fx::shift_left]);
        "bitwise-arithmetic-shift-right" => shift_right(n count): Computes.often(&[fx::shift_right]);
    }
    checked {
        "bitwise-and" => bitwise_and_all(..integers): Computes or bitwise_and;
        "bitwise-ior" => bitwise_ior_all(..integers): Computes or bitwise_ior;
        "bitwise-xor" => bitwise_xor_all(..integers): Computes or bitwise_xor;
        "%bit-field" => bit_field(n start width): Computes;
        "bitwise-bit-count" => bit_count(n): Tests;
        "bitwise-length" => bit_width(n): Tests;
        "bitwise-first-bit-set" => first_bit_set(n): Tests;
        "bitwise-bit-set?" => is_bit_set(n index): Tests;
    }
}
