//! The hyperbolic functions of flonums, which `exp` and `log` would give badly near zero.

use crate::machine::Cx;

macro_rules! functions {
    ($($name:ident = $function:ident;)*) => {$(
        fn $name(_: &mut Cx, x: f64) -> Option<f64> {
            Some(x.$function())
        }
    )*};
}

functions! {
    fl_sinh = sinh;
    fl_cosh = cosh;
    fl_tanh = tanh;
    fl_asinh = asinh;
    fl_acosh = acosh;
    fl_atanh = atanh;
}

primitives! {
    checked {
        "%flsinh" => fl_sinh(x): Computes;
        "%flcosh" => fl_cosh(x): Computes;
        "%fltanh" => fl_tanh(x): Computes;
        "%flasinh" => fl_asinh(x): Computes;
        "%flacosh" => fl_acosh(x): Computes;
        "%flatanh" => fl_atanh(x): Computes;
    }
}
