//! Roots, powers, logarithms, and the circular and hyperbolic functions.

use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::number::{Integer, Number, Real, on_floats};
use cargo_scheme_core::value::Value;

/// Applies `on_float` to a flonum for which the result is real, and `in_tower` to anything else.
#[inline(always)]
fn apply_function(
    cx: &mut Cx,
    z: Value,
    on_float: fn(f64) -> f64,
    in_tower: fn(Number, &mut Cx) -> Option<Number>,
) -> Outcome {
    #[inline(never)]
    fn in_general(
        cx: &mut Cx,
        z: Value,
        function: fn(Number, &mut Cx) -> Option<Number>,
    ) -> Outcome {
        Some(function(cx.expect(z)?, cx)?.value(cx))
    }
    match z.as_flonum().map(on_float) {
        Some(result) if !result.is_nan() => Some(Value::flonum(cx, result)),
        _ => in_general(cx, z, in_tower),
    }
}

macro_rules! functions {
    ($($name:ident: $on_float:path, $in_tower:expr;)*) => {$(
        fn $name(cx: &mut Cx, z: Value) -> Outcome {
            apply_function(cx, z, $on_float, $in_tower)
        }
    )*};
}

functions! {
    exp: f64::exp, Number::exp;
    log: log_of_positive, Number::log;
    sin: f64::sin, Number::sin;
    cos: f64::cos, Number::cos;
    tan: f64::tan, Number::tan;
    asin: f64::asin, Number::asin;
    acos: f64::acos, Number::acos;
    atan: f64::atan, Number::atan;
    sinh: f64::sinh, Number::sinh;
    cosh: f64::cosh, Number::cosh;
    tanh: f64::tanh, Number::tanh;
    asinh: on_floats::asinh, Number::asinh;
    acosh: on_floats::acosh, Number::acosh;
    atanh: on_floats::atanh, Number::atanh;
}

/// Leaves -0.0, whose logarithm is not real, to the tower.
fn log_of_positive(x: f64) -> f64 {
    if x > 0.0 { x.ln() } else { f64::NAN }
}

fn sqrt(cx: &mut Cx, z: Value) -> Outcome {
    // Below this bound, the root of an integer is a whole float only if it is a whole number.
    const BOUND: i64 = 1 << 52;
    if let Some(n @ 0..BOUND) = z.as_fixnum() {
        let root = (n as f64).sqrt();
        let whole = root as i64;
        return Some(if whole * whole == n {
            Value::fixnum(whole)
        } else {
            Value::flonum(cx, root)
        });
    }
    apply_function(cx, z, f64::sqrt, Number::sqrt)
}

fn exact_integer_sqrt(cx: &mut Cx, n: Value) -> Outcome {
    let Some(n) = Integer::of(n).filter(|n| !n.is_negative()) else {
        return cx.wrong_type("an exact integer that is not negative", n);
    };
    let (root, rest) = n.square_root(cx);
    Some(cx.values(&[root.value(), rest.value()]))
}

fn log_in_base(cx: &mut Cx, z: Value, base: Option<Number>) -> Outcome {
    let Some(base) = base else { return log(cx, z) };
    Some(cx.expect::<Number>(z)?.log_in_base(cx, base)?.value(cx))
}

fn atan_of_point(cx: &mut Cx, y: Value, x: Option<Real>) -> Outcome {
    let Some(x) = x else { return atan(cx, y) };
    Some(cx.expect::<Real>(y)?.atan2(cx, x)?.value(cx))
}

fn expt(cx: &mut Cx, base: Value, exponent: Value) -> Outcome {
    let small_power = || base.as_fixnum()?.checked_pow(exponent.as_fixnum()?.try_into().ok()?);
    if let Some(power) = small_power() {
        return Some(Integer::new(cx, power).value());
    } else if let (Some(x), Some(y)) = (base.as_flonum().filter(|&x| x > 0.0), exponent.as_flonum())
    {
        return Some(Value::flonum(cx, x.powf(y)));
    }
    let (base, exponent): (Number, Number) = (cx.expect(base)?, cx.expect(exponent)?);
    Some(base.expt(cx, exponent)?.value(cx))
}

cargo_scheme_core::primitives! {
    checked {
        "sqrt" => sqrt(z): Computes.often(&[fl::sqrt]);
        "exact-integer-sqrt" => exact_integer_sqrt(n): Allocates;
        "expt" => expt(base exponent): Computes.gives(Type::NUMBER);
        "exp" => exp(z): Computes.often(&[fl::exp]);
        "log" => log(z): Computes.often(&[fl::log]);
        "log" => log_in_base(z [base]): Computes;
        "sin" => sin(z): Computes.often(&[fl::sin]);
        "cos" => cos(z): Computes.often(&[fl::cos]);
        "tan" => tan(z): Computes;
        "asin" => asin(z): Computes;
        "acos" => acos(z): Computes;
        "atan" => atan(z): Computes.often(&[fl::atan]);
        "atan" => atan_of_point(y [x]): Computes;
        "sinh" => sinh(z): Computes;
        "cosh" => cosh(z): Computes;
        "tanh" => tanh(z): Computes;
        "asinh" => asinh(z): Computes;
        "acosh" => acosh(z): Computes;
        "atanh" => atanh(z): Computes;
    }
}
