//! Generic arithmetic with the cases of two fixnums and of two flonums inlined, for code that computes
//! much with numbers of which nothing is known. Each inlined primitive that has both shortcuts is here.

use super::{Attempt, fixnums, flonums};
use crate::hint::unlikely;
use crate::machine::{Cx, Outcome};
use crate::primitives::outline;
use crate::value::Value;

/// The result of a shortcut as a value, if it has one that needs no heap.
trait Immediate {
    fn immediate(self) -> Attempt<Value>;
}

macro_rules! immediates {
    ($($type:ty: $convert:expr;)*) => {$(
        impl Immediate for $type {
            #[inline(always)]
            fn immediate(self) -> Attempt<Value> {
                $convert(self)
            }
        }
    )*};
}

immediates! {
    Attempt<Value>: |attempt| attempt;
    Value: Attempt::Done;
    bool: |truth| Attempt::Done(Value::boolean(truth));
    f64: |x| Value::immediate_flonum(x).map_or(Attempt::Declined, Attempt::Done);
}

macro_rules! operations {
    ($($name:ident = $shortcut:ident($($operand:ident)+);)*) => {$(
        #[inline(always)]
        pub fn $name(cx: &mut Cx, $($operand: Value),+) -> Outcome {
            let attempt = if $($operand.is_fixnum())&&+ {
                fixnums::$shortcut($($operand),+).immediate()
            } else if let ($(Some($operand),)+) = ($($operand.as_immediate_flonum(),)+) {
                flonums::$shortcut($($operand),+).immediate()
            } else {
                Attempt::Declined
            };
            let Attempt::Done(result) = attempt else {
                unlikely();
                return outline::$name(cx, $($operand),+);
            };
            Some(result)
        })*

        pub const ALL: &[&str] = &[$(stringify!($name)),*];
    };
}

operations! {
    add = add(a b);
    subtract = sub(a b);
    multiply = mul(a b);
    negate = negate(x);
    abs = abs(x);
    square = square(x);
    equal_numbers = eq(a b);
    less = lt(a b);
    greater = gt(a b);
    less_or_equal = le(a b);
    greater_or_equal = ge(a b);
    is_zero = is_zero(x);
    is_positive = is_positive(x);
    is_negative = is_negative(x);
    min = min(a b);
    max = max(a b);
}
