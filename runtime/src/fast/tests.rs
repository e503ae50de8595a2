//! Whichever guess the compiler makes, an attempt declines or gives what its primitive gives.

use super::{Attempt, fixnums, flonums, mixed, reals};
use crate::machine::{Cx, Settings};
use crate::value::Value;
use crate::{number, primitives};

const NUMBERS: &str = "0 1 -1 2 -7 2147483648 9007199254740993 4611686018427387903 \
    -4611686018427387904 4611686018427387904 1/2 0.0 -0.0 1.0 -2.5 9007199254740992.0 1.1e-19 3.6e19 \
    1e300 +inf.0 -inf.0 +nan.0 +i";

trait Attempts<Operands> {
    const OPERANDS: usize;
    fn attempt(&self, operands: &[Value]) -> Attempt;
}

impl<F: Fn(Value) -> Attempt> Attempts<[Value; 1]> for F {
    const OPERANDS: usize = 1;
    fn attempt(&self, operands: &[Value]) -> Attempt {
        self(operands[0])
    }
}

impl<F: Fn(Value, Value) -> Attempt> Attempts<[Value; 2]> for F {
    const OPERANDS: usize = 2;
    fn attempt(&self, operands: &[Value]) -> Attempt {
        self(operands[0], operands[1])
    }
}

fn check<Operands, F: Attempts<Operands>>(name: &str, function: F) {
    let cx = &mut Cx::new(Settings::default());
    let row = primitives::all().find(|row| row.function == name).unwrap();
    let numbers = NUMBERS.split(' ').map(|text| number::parse(cx, text, 10).unwrap());
    let samples: Vec<_> = numbers.chain([Value::NULL, Value::char('a')]).collect();
    let is_nan = |value: Value| value.as_immediate_flonum().is_some_and(f64::is_nan);
    let mut done = 0;
    for pair in samples.iter().flat_map(|&a| samples.iter().map(move |&b| [a, b])) {
        let operands = &pair[..F::OPERANDS];
        let Attempt::Done(got) = function.attempt(operands) else { continue };
        let wanted = (row.apply)(cx, operands);
        assert!(
            wanted == Some(got) || (is_nan(got) && wanted.is_some_and(is_nan)),
            "{name} of {operands:?} gave {got:?}, not {wanted:?}"
        );
        done += 1;
    }
    assert_ne!(done, 0, "{name} always declines");
}

/// A test of each module: of its generic arithmetic, and then of the attempts named.
macro_rules! modules {
    ($($module:ident: $($name:ident)*;)*) => {$(
        modules!(@test $module add subtract multiply negate square abs equal_numbers less greater
            less_or_equal greater_or_equal is_zero is_positive is_negative $($name)*);
    )*};
    (@test $module:ident $($name:ident)*) => {
        #[test]
        fn $module() {
            assert_eq!($module::ATTEMPTS, [$(stringify!($name)),*]);
            $(check(stringify!($name), $module::$name);)*
        }
    };
}

modules! {
    fixnums: quotient remainder modulo truncate_quotient truncate_remainder floor_quotient
        floor_remainder euclid_quotient euclid_remainder is_odd is_even bitwise_and bitwise_ior
        bitwise_xor fx_add fx_subtract fx_multiply;
    flonums: divide inexact sqrt;
    reals: ;
    mixed: ;
}
