//! Sums, differences, products and quotients.

use super::immediate_floats;
use crate::machine::{Cx, Outcome};
use crate::number::{Integer, Number, Operator, Point, Real};
use crate::value::Value;

/// The second tier: operands and a result that need no heap.
#[inline(always)]
fn operate_on_flonums(cx: &mut Cx, a: Value, b: Value, operator: Operator) -> Outcome {
    // A product with an exact zero is exact.
    let convert = |n| (operator != Operator::Multiply || n != 0).then_some(n as f64);
    immediate_floats(a, b, convert)
        .and_then(|(x, y)| Value::immediate_flonum(operator.on_floats(x, y)))
        .or_else(|| operate_on_boxed(cx, a, b, operator))
}

/// The third tier, with short cuts for operands of one sort.
#[inline(never)]
fn operate_on_boxed(cx: &mut Cx, a: Value, b: Value, operator: Operator) -> Outcome {
    if let (Some(m), Some(n)) = (Integer::double_word(a), Integer::double_word(b)) {
        let result = match operator {
            Operator::Add => m.checked_add(n),
            Operator::Subtract => m.checked_sub(n),
            Operator::Multiply => m.checked_mul(n),
            Operator::Divide => None,
        };
        if let Some(result) = result {
            return Some(Integer::from_i128(cx, result).value());
        }
    }
    if let (Some(x), Some(y)) = (a.as_flonum(), b.as_flonum()) {
        return Some(Value::flonum(cx, operator.on_floats(x, y)));
    }
    if let (Some(z), Some(w)) = (Point::of(a), Point::of(b)) {
        return Some(z.operate(operator, w).value(cx));
    }
    match (Integer::of(a), operator, Integer::of(b)) {
        (Some(m), Operator::Add, Some(n)) => Some(m.add(cx, n).value()),
        (Some(m), Operator::Subtract, Some(n)) => Some(m.subtract(cx, n).value()),
        (Some(m), Operator::Multiply, Some(n)) => m.multiply(cx, n).map(Integer::value),
        _ => operate_on_any(cx, a, b, operator),
    }
}

#[inline(never)]
fn operate_on_any(cx: &mut Cx, a: Value, b: Value, operator: Operator) -> Outcome {
    if let (Some(x), Some(y)) = (Real::of(a), Real::of(b)) {
        return Some(x.operate(cx, operator, y)?.value(cx));
    }
    let (z, w): (Number, Number) = (cx.expect(a)?, cx.expect(b)?);
    Some(z.operate(cx, operator, w)?.value(cx))
}

/// Defines an operation on two operands, and the same on three.
macro_rules! operations {
    ($($two:ident, $three:ident: $on_fixnums:ident, $operator:ident;)*) => {$(
        #[inline(always)]
        fn $two(cx: &mut Cx, a: Value, b: Value) -> Outcome {
            #[cold]
            #[inline(never)]
            fn beyond_fixnums(cx: &mut Cx, a: Value, b: Value) -> Outcome {
                operate_on_flonums(cx, a, b, Operator::$operator)
            }
            match a.$on_fixnums(b) {
                Some(result) => Some(result),
                None => beyond_fixnums(cx, a, b),
            }
        }

        #[inline(always)]
        fn $three(cx: &mut Cx, a: Value, b: Value, c: Value) -> Outcome {
            let partial = $two(cx, a, b)?;
            $two(cx, partial, c)
        }
    )*};
}

operations! {
    add, add_three: fixnum_add, Add;
    subtract, subtract_three: fixnum_sub, Subtract;
    multiply, multiply_three: fixnum_mul, Multiply;
}

/// Nothing of it is worth inlining: fixnums seldom divide evenly.
#[inline(never)]
fn divide(cx: &mut Cx, a: Value, b: Value) -> Outcome {
    if let (Some(m), Some(n)) = (a.as_fixnum(), b.as_fixnum())
        && m.checked_rem(n) == Some(0)
        && let Some(quotient) = Value::try_fixnum(m / n)
    {
        return Some(quotient);
    }
    operate_on_flonums(cx, a, b, Operator::Divide)
}

#[inline(always)]
fn negate(cx: &mut Cx, z: Value) -> Outcome {
    #[cold]
    #[inline(never)]
    fn beyond_fixnums(cx: &mut Cx, z: Value) -> Outcome {
        // Unlike a subtraction from zero, this turns 0.0 into -0.0.
        operate_on_flonums(cx, z, Value::fixnum(-1), Operator::Multiply)
    }
    Value::fixnum(0).fixnum_sub(z).or_else(|| beyond_fixnums(cx, z))
}

#[inline(always)]
fn abs(cx: &mut Cx, x: Value) -> Outcome {
    #[cold]
    #[inline(never)]
    fn beyond_fixnums(cx: &mut Cx, x: Value) -> Outcome {
        match x.as_flonum() {
            Some(x) => Some(Value::flonum(cx, x.abs())),
            None => Some(cx.expect::<Real>(x)?.abs(cx).value(cx)),
        }
    }
    x.as_fixnum().and_then(|n| Value::try_fixnum(n.abs())).or_else(|| beyond_fixnums(cx, x))
}

#[inline(always)]
fn square(cx: &mut Cx, z: Value) -> Outcome {
    multiply(cx, z, z)
}

type Operation = fn(&mut Cx, Value, Value) -> Outcome;

#[inline(always)]
fn fold(cx: &mut Cx, first: Value, rest: &[Value], operation: Operation) -> Outcome {
    rest.iter().try_fold(first, |result, &next| operation(cx, result, next))
}

fn add_all(cx: &mut Cx, terms: &[Value]) -> Outcome {
    match *terms {
        [] => Some(Value::fixnum(0)),
        [only] => cx.expect::<Number>(only).map(|_| only),
        [first, ref rest @ ..] => fold(cx, first, rest, add),
    }
}

fn multiply_all(cx: &mut Cx, factors: &[Value]) -> Outcome {
    fold(cx, Value::fixnum(1), factors, multiply)
}

fn subtract_all(cx: &mut Cx, first: Value, rest: &[Value]) -> Outcome {
    if rest.is_empty() { negate(cx, first) } else { fold(cx, first, rest, subtract) }
}

fn divide_all(cx: &mut Cx, first: Value, rest: &[Value]) -> Outcome {
    if rest.is_empty() {
        divide(cx, Value::fixnum(1), first)
    } else {
        fold(cx, first, rest, divide)
    }
}

primitives! {
    inline {
        "+" => add(a b): Computes.often(&[fx::add, fl::add]);
        "+" => add_three(a b c): Computes;
        "-" => negate(z): Computes.often(&[fx::negate, fl::negate]);
        "-" => subtract(a b): Computes.often(&[fx::sub, fl::sub]);
        "-" => subtract_three(a b c): Computes;
        "*" => multiply(a b): Computes.often(&[fx::mul, fl::mul]).scales();
        "*" => multiply_three(a b c): Computes;
        "/" => divide(a b): Computes.often(&[fl::div]).scales();
        "abs" => abs(x): Computes.often(&[fx::abs, fl::abs]);
        "square" => square(z): Computes.often(&[fx::square, fl::square]);
    }
    checked {
        "+" => add_all(..terms): Computes or add;
        "-" => subtract_all(first ..rest): Computes or subtract;
        "*" => multiply_all(..factors): Computes or multiply;
        "/" => divide_all(first ..rest): Computes or divide;
    }
}
