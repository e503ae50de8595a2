//! Attempts at generic arithmetic, in a module for each guess at what the operands are.

/// For operands that are likely to be fixnums.
pub mod fixnums {
    use crate::value::Value;

    const ZERO: Value = Value::fixnum(0);

    macro_rules! compare {
        ($a:ident $operator:tt $b:ident) => {{
            let (m, n) = ensure!($a.fixnum_words($b));
            Value::boolean(m $operator n)
        }};
    }

    /// A positive divisor rules out overflow.
    macro_rules! divide {
        ($a:ident $operation:ident $b:ident) => {{
            let divisor = ensure!($b.as_fixnum().filter(|&n| n > 0));
            Value::fixnum(ensure!($a.as_fixnum()).$operation(divisor))
        }};
    }

    attempts! {
        add(a, b) => Value::from_fixnum_word(ensure!(a.word_sum(b)));
        subtract(a, b) => Value::from_fixnum_word(ensure!(a.word_difference(b)));
        multiply(a, b) => Value::from_fixnum_word(ensure!(a.word_product(b)));
        negate(n) => Value::from_fixnum_word(ensure!(ZERO.word_difference(n)));
        square(n) => Value::from_fixnum_word(ensure!(n.word_product(n)));
        abs(n) => ensure!(Value::try_fixnum(ensure!(n.as_fixnum()).abs()));
        equal_numbers(a, b) => compare!(a == b);
        less(a, b) => compare!(a < b);
        greater(a, b) => compare!(a > b);
        less_or_equal(a, b) => compare!(a <= b);
        greater_or_equal(a, b) => compare!(a >= b);
        is_zero(n) => compare!(n == ZERO);
        is_positive(n) => compare!(n > ZERO);
        is_negative(n) => compare!(n < ZERO);

        quotient(a, b) => divide!(a wrapping_div b);
        remainder(a, b) => divide!(a wrapping_rem b);
        modulo(a, b) => divide!(a rem_euclid b);
        truncate_quotient(a, b) => divide!(a wrapping_div b);
        truncate_remainder(a, b) => divide!(a wrapping_rem b);
        floor_quotient(a, b) => divide!(a div_euclid b);
        floor_remainder(a, b) => divide!(a rem_euclid b);
        euclid_quotient(a, b) => divide!(a div_euclid b);
        euclid_remainder(a, b) => divide!(a rem_euclid b);
        is_odd(n) => Value::boolean(ensure!(n.as_fixnum()) & 1 == 1);
        is_even(n) => Value::boolean(ensure!(n.as_fixnum()) & 1 == 0);
        bitwise_and(a, b) => Value::fixnum(ensure!(a.as_fixnum()) & ensure!(b.as_fixnum()));
        bitwise_ior(a, b) => Value::fixnum(ensure!(a.as_fixnum()) | ensure!(b.as_fixnum()));
        bitwise_xor(a, b) => Value::fixnum(ensure!(a.as_fixnum()) ^ ensure!(b.as_fixnum()));
        fx_add(a, b) => Value::from_fixnum_word(ensure!(a.word_sum(b)));
        fx_subtract(a, b) => Value::from_fixnum_word(ensure!(a.word_difference(b)));
        fx_multiply(a, b) => Value::from_fixnum_word(ensure!(a.word_product(b)));
    }
}

/// For operands of which at least one is likely to be a flonum.
pub mod flonums {
    use crate::value::Value;

    /// The floats of two flonums, or of one and a fixnum that `$converts`.
    macro_rules! floats {
        ($a:ident $b:ident $converts:ident) => {
            match ($a.as_immediate_flonum(), $b.as_immediate_flonum()) {
                (Some(x), Some(y)) => (x, y),
                (Some(x), None) => (x, ensure!($converts($b))),
                (None, y) => (ensure!($converts($a)), ensure!(y)),
            }
        };
    }

    /// The float of a fixnum that is small enough to have one.
    #[inline(always)]
    fn exactly(value: Value) -> Option<f64> {
        crate::hint::unlikely();
        i32::try_from(value.as_fixnum()?).ok().map(f64::from)
    }

    #[inline(always)]
    fn rounded(value: Value) -> Option<f64> {
        crate::hint::unlikely();
        value.as_fixnum().map(|n| n as f64)
    }

    /// A product with an exact zero is exact, and a division by one is an error.
    #[inline(always)]
    fn nonzero(value: Value) -> Option<f64> {
        rounded(value).filter(|_| value != Value::fixnum(0))
    }

    macro_rules! operate {
        ($a:ident $operator:tt $b:ident, $converts:ident) => {{
            let (x, y) = floats!($a $b $converts);
            flonum!(x $operator y)
        }};
    }

    macro_rules! compare {
        ($a:ident $operator:tt $b:ident) => {{
            let (x, y) = floats!($a $b exactly);
            Value::boolean(x $operator y)
        }};
    }

    attempts! {
        add(a, b) => operate!(a + b, rounded);
        subtract(a, b) => operate!(a - b, rounded);
        multiply(a, b) => operate!(a * b, nonzero);
        negate(x) => flonum!(-float!(x));
        square(x) => flonum!(float!(x) * float!(x));
        abs(x) => flonum!(float!(x).abs());
        equal_numbers(a, b) => compare!(a == b);
        less(a, b) => compare!(a < b);
        greater(a, b) => compare!(a > b);
        less_or_equal(a, b) => compare!(a <= b);
        greater_or_equal(a, b) => compare!(a >= b);
        is_zero(x) => Value::boolean(float!(x) == 0.0);
        is_positive(x) => Value::boolean(float!(x) > 0.0);
        is_negative(x) => Value::boolean(float!(x) < 0.0);

        divide(a, b) => operate!(a / b, nonzero);
        inexact(x) => flonum!(ensure!(x.as_fixnum().map(|n| n as f64).or(x.as_immediate_flonum())));
        sqrt(x) => flonum!(ensure!(x.as_immediate_flonum().filter(|&x| x >= 0.0)).sqrt());
    }
}

/// Defines a module whose attempts try fixnums, and then flonums if each operand `$qualifies`.
macro_rules! either {
    ($(#[$doc:meta])* $module:ident, $qualifies:expr) => {
        $(#[$doc])*
        pub mod $module {
            use super::{fixnums, flonums};
            use crate::fast::Attempt;
            use crate::value::Value;

            either! { @attempts $qualifies;
                add(a b) subtract(a b) multiply(a b) negate(x) square(x) abs(x)
                equal_numbers(a b) less(a b) greater(a b) less_or_equal(a b) greater_or_equal(a b)
                is_zero(x) is_positive(x) is_negative(x)
            }
        }
    };
    (@attempts $qualifies:expr; $($name:ident($($operand:ident)+))*) => {
        $(#[inline(always)]
        pub fn $name($($operand: Value),+) -> Attempt {
            if $($operand.is_fixnum())&&+ {
                return fixnums::$name($($operand),+);
            }
            crate::hint::unlikely();
            $(ensure!($qualifies($operand));)+
            flonums::$name($($operand),+)
        })*

        pub const ATTEMPTS: &[&str] = &[$(stringify!($name)),*];
    };
}

either! {
    /// For operands of which nothing is known. They are likely to be of one sort.
    reals, Value::as_immediate_flonum
}

either! {
    /// For a fixnum, and an operand of which nothing is known.
    mixed, Some
}
