//! The circular and hyperbolic functions, and their inverses.
//!
//! The formulas are Kahan's, in which nothing cancels, so each part of a result is accurate on its
//! own. One formula serves a function and its twin: exchanging the parts of the argument and of the
//! result turns `sinh` into `sin`, and so for `tanh`, `asinh` and `atanh`.
//!
//! On a branch cut the sign of an inexact zero tells the side. An exact zero has no sign, and then
//! the cut is reached counterclockwise.

use std::cmp::Ordering::{Greater, Less};
use std::f64::consts::FRAC_PI_2;

use super::Operator::{Add, Subtract};
use super::plane::WidePoint;
use super::wide::Wide;
use super::{Number, Real};
use crate::machine::Cx;

impl Number {
    pub fn sin(self, cx: &mut Cx) -> Option<Number> {
        self.apply(cx, (0, 0), f64::sin, |cx, x, y| sinh(cx, y, x).map(WidePoint::transpose))
    }

    pub fn cos(self, cx: &mut Cx) -> Option<Number> {
        self.apply(cx, (0, 1), f64::cos, |cx, x, y| {
            cosh(cx, y, x).map(|z| WidePoint { im: -z.im, ..z })
        })
    }

    pub fn tan(self, cx: &mut Cx) -> Option<Number> {
        self.apply(cx, (0, 0), f64::tan, |cx, x, y| tanh(cx, y, x).map(WidePoint::transpose))
    }

    pub fn sinh(self, cx: &mut Cx) -> Option<Number> {
        self.apply(cx, (0, 0), f64::sinh, sinh)
    }

    pub fn cosh(self, cx: &mut Cx) -> Option<Number> {
        self.apply(cx, (0, 1), f64::cosh, cosh)
    }

    pub fn tanh(self, cx: &mut Cx) -> Option<Number> {
        self.apply(cx, (0, 0), f64::tanh, tanh)
    }

    pub fn asin(self, cx: &mut Cx) -> Option<Number> {
        match self.on_real_cut() {
            Some(side) => asin(cx, self.re, side).map(Number::from),
            None => self.apply(cx, (0, 0), f64::asin, asin),
        }
    }

    pub fn acos(self, cx: &mut Cx) -> Option<Number> {
        match self.on_real_cut() {
            Some(side) => acos(cx, self.re, side).map(Number::from),
            None => self.apply(cx, (1, 0), f64::acos, acos),
        }
    }

    pub fn atan(self, cx: &mut Cx) -> Option<Number> {
        if self.re.is_exactly(0) && is_exact_unit(self.im) {
            return self.undefined(cx);
        }
        self.with_side_of_imaginary_cut()
            .apply(cx, (0, 0), f64::atan, |cx, x, y| atanh(cx, y, x).map(WidePoint::transpose))
    }

    pub fn asinh(self, cx: &mut Cx) -> Option<Number> {
        self.with_side_of_imaginary_cut().apply(cx, (0, 0), on_floats::asinh, |cx, x, y| {
            asin(cx, y, x).map(WidePoint::transpose)
        })
    }

    pub fn acosh(self, cx: &mut Cx) -> Option<Number> {
        match self.as_real() {
            Some(x) if x.compare(Real::ONE) == Some(Less) => {
                acosh(cx, x, Real::ZERO).map(Number::from)
            }
            _ => self.apply(cx, (1, 0), on_floats::acosh, acosh),
        }
    }

    pub fn atanh(self, cx: &mut Cx) -> Option<Number> {
        match self.on_real_cut() {
            Some(side) => atanh(cx, self.re, side).map(Number::from),
            None if self.as_real().is_some_and(is_exact_unit) => self.undefined(cx),
            None => self.apply(cx, (0, 0), on_floats::atanh, atanh),
        }
    }

    /// For a real beyond 1 or -1, the zero that stands for its imaginary part.
    fn on_real_cut(self) -> Option<Real> {
        let x = self.as_real()?;
        if x.compare(Real::ONE) == Some(Greater) {
            Some(Real::Inexact(-0.0))
        } else {
            is_below_minus_one(x).then_some(Real::Inexact(0.0))
        }
    }

    /// Below `-i`, gives an exact zero for a real part its sign. Only a formula may have the result,
    /// whose parts are not alike in exactness.
    fn with_side_of_imaginary_cut(self) -> Number {
        let is_below = self.re.is_exactly(0) && is_below_minus_one(self.im);
        if is_below { Number { re: Real::Inexact(-0.0), ..self } } else { self }
    }
}

fn is_exact_unit(x: Real) -> bool {
    x.is_exactly(1) || x.is_exactly(-1)
}

fn is_below_minus_one(x: Real) -> bool {
    x.compare(Real::Inexact(-1.0)) == Some(Less)
}

// Each of the formulas is for the argument `x + iy`.

fn sinh(cx: &mut Cx, x: Real, y: Real) -> Option<WidePoint> {
    let ((sinh, cosh), WidePoint { re: cos, im: sin }) =
        (x.to_wide().sinh_cosh(), y.direction(cx)?);
    Some(WidePoint { re: sinh.times_or_zero(cos), im: cosh.times_or_zero(sin) })
}

fn cosh(cx: &mut Cx, x: Real, y: Real) -> Option<WidePoint> {
    let ((sinh, cosh), WidePoint { re: cos, im: sin }) =
        (x.to_wide().sinh_cosh(), y.direction(cx)?);
    Some(WidePoint { re: cosh.times_or_zero(cos), im: sinh.times_or_zero(sin) })
}

fn tanh(cx: &mut Cx, x: Real, y: Real) -> Option<WidePoint> {
    let ((sinh, cosh), WidePoint { re: cos, im: sin }) =
        (x.to_wide().sinh_cosh(), y.direction(cx)?);
    if x.is_infinite() || y.is_zero() {
        return Some(WidePoint {
            re: x.to_f64().tanh().into(),
            im: Wide::ZERO.copysign(sin * cos),
        });
    }
    let scale = sinh * sinh + cos * cos;
    Some(WidePoint { re: sinh * cosh / scale, im: sin * cos / scale })
}

/// `1 - x` and `1 + x`, which are rounded only after the sum.
fn distances_from_one(cx: &mut Cx, x: Real) -> Option<(Wide, Wide)> {
    let (below, above) = (Real::ONE.operate(cx, Subtract, x)?, Real::ONE.operate(cx, Add, x)?);
    Some((below.to_wide(), above.to_wide()))
}

/// The real parts of the inverse sine and cosine, and the imaginary part of the inverse sine.
fn arcs(cx: &mut Cx, x: Real, y: Real) -> Option<[Wide; 3]> {
    let (below, above) = distances_from_one(cx, x)?;
    let (x, y) = (x.to_wide(), y.to_wide());
    if x.is_infinite() || y.is_infinite() {
        return Some([x.atan2(y.abs()), y.abs().atan2(x), Wide::INFINITY.copysign(y)]);
    }
    // The roots of 1 - z and of 1 + z.
    let (p, q) = (WidePoint { re: below, im: -y }.sqrt(), WidePoint { re: above, im: y }.sqrt());
    Some([
        x.atan2(p.re * q.re - p.im * q.im),
        p.re.atan2(q.re).shift(1),
        (p.re * q.im - p.im * q.re).asinh(),
    ])
}

fn asin(cx: &mut Cx, x: Real, y: Real) -> Option<WidePoint> {
    arcs(cx, x, y).map(|[re, _, im]| WidePoint { re, im })
}

fn acos(cx: &mut Cx, x: Real, y: Real) -> Option<WidePoint> {
    arcs(cx, x, y).map(|[_, re, im]| WidePoint { re, im: -im })
}

fn acosh(cx: &mut Cx, x: Real, y: Real) -> Option<WidePoint> {
    acos(cx, x, y).map(|z| WidePoint { re: z.im.abs(), im: z.re.copysign(y.to_wide()) })
}

fn atanh(cx: &mut Cx, x: Real, y: Real) -> Option<WidePoint> {
    let (below, above) = distances_from_one(cx, x)?;
    let (x, y) = (x.to_wide(), y.to_wide());
    if x.is_infinite() || y.is_infinite() {
        let im = if y.to_f64().is_nan() { y } else { Wide::from(FRAC_PI_2).copysign(y) };
        return Some(WidePoint { re: Wide::ZERO.copysign(x), im });
    }
    let nearer = if x.is_sign_negative() { above } else { below };
    Some(WidePoint {
        re: (x.abs().shift(2) / (nearer * nearer + y * y)).ln_1p().shift(-2).copysign(x),
        im: y.shift(1).atan2(below * above - y * y).shift(-1),
    })
}

/// The inverse hyperbolic functions of floats, which are NaN where they are not real. Those of `std`
/// overflow for large arguments, and lose digits near 1 and -1.
pub mod on_floats {
    use std::f64::consts::LN_2;

    /// Beyond this, one is nothing beside the square.
    const LARGE: f64 = 1e150;

    pub fn asinh(x: f64) -> f64 {
        if x.abs() > LARGE { (x.abs().ln() + LN_2).copysign(x) } else { x.asinh() }
    }

    pub fn acosh(x: f64) -> f64 {
        match x {
            LARGE.. => x.ln() + LN_2,
            1.0..2.0 => (x - 1.0 + ((x - 1.0) * (x + 1.0)).sqrt()).ln_1p(),
            _ => x.acosh(),
        }
    }

    pub fn atanh(x: f64) -> f64 {
        x.abs().atanh().copysign(x)
    }
}
