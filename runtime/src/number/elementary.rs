//! Logarithms, the exponential and trigonometry. A result is exact at the one point where it is
//! rational, and real wherever it can be.

use std::f64::consts::{LN_2, PI};

use super::{Integer, Number, Operator, Point, Real};
use crate::machine::Cx;

impl Real {
    /// The logarithm of the absolute value.
    fn log_of_magnitude(self) -> f64 {
        match self {
            Real::Exact(q) if self.is_beyond_floats() => {
                let (fraction, exponent) = q.to_scaled_f64();
                fraction.ln() + exponent as f64 * LN_2
            }
            _ => self.to_f64().abs().ln(),
        }
    }

    /// The angle of the point whose ordinate is `self`.
    pub fn atan2(self, cx: &mut Cx, x: Real) -> Option<Real> {
        let y = self;
        if y.is_exactly(0) && x.is_exact() && !x.is_negative() {
            return if x.is_zero() { undefined(cx, Number::ZERO) } else { Some(Real::ZERO) };
        }
        let (y, x) = if !y.is_beyond_floats() && !x.is_beyond_floats() {
            (y.to_f64(), x.to_f64())
        } else if [y, x].iter().all(|part| part.is_finite() && !part.is_zero()) {
            let run = x.abs(cx);
            (y.operate(cx, Operator::Divide, run)?.to_f64(), x.to_f64().signum())
        } else {
            let stand_in =
                |r: Real| if r.is_beyond_floats() { r.to_f64().signum() } else { r.to_f64() };
            (stand_in(y), stand_in(x))
        };
        Some(Real::Inexact(y.atan2(x)))
    }
}

impl Number {
    /// Applies a function that maps reals to reals, and zero to `at_zero`.
    fn map(self, at_zero: Number, real: fn(f64) -> f64, complex: fn(Point) -> Point) -> Number {
        match self.as_real() {
            Some(x) if x.is_exactly(0) => at_zero,
            Some(x) => real(x.to_f64()).into(),
            None => complex(self.to_point()).into(),
        }
    }

    pub fn exp(self) -> Number {
        self.map(Number::ONE, f64::exp, Point::exp)
    }

    pub fn sin(self) -> Number {
        self.map(Number::ZERO, f64::sin, Point::sin)
    }

    pub fn cos(self) -> Number {
        self.map(Number::ONE, f64::cos, Point::cos)
    }

    pub fn tan(self) -> Number {
        self.map(Number::ZERO, f64::tan, Point::tan)
    }

    pub fn asin(self) -> Number {
        if self.is_exactly(0) { self } else { self.arc(f64::asin, Point::asin) }
    }

    pub fn acos(self) -> Number {
        if self.is_exactly(1) { Number::ZERO } else { self.arc(f64::acos, Point::acos) }
    }

    /// A real on a cut has no signed zero to pick its side, so it is reached counterclockwise.
    fn arc(self, real: fn(f64) -> f64, complex: fn(Point) -> Point) -> Number {
        match self.as_real().map(Real::to_f64) {
            Some(re) if re.abs() > 1.0 => complex(Point { re, im: 0.0f64.copysign(-re) }).into(),
            Some(x) => real(x).into(),
            None => complex(self.to_point()).into(),
        }
    }

    pub fn atan(self, cx: &mut Cx) -> Option<Number> {
        if !self.re.is_exactly(0) || self.im.is_exactly(0) {
            return Some(self.map(Number::ZERO, f64::atan, Point::atan));
        }
        if self.im.is_exactly(1) || self.im.is_exactly(-1) {
            return undefined(cx, self);
        }
        let im = self.im.to_f64();
        let re = if im < -1.0 { -0.0 } else { 0.0 };
        Some(Point { re, im }.atan().into())
    }

    pub fn angle(self, cx: &mut Cx) -> Option<Real> {
        if self.is_exactly(0) { Some(Real::ZERO) } else { self.im.atan2(cx, self.re) }
    }

    pub fn log(self, cx: &mut Cx) -> Option<Number> {
        Some(match self.as_real() {
            Some(x) if x.is_exactly(0) => return undefined(cx, self),
            Some(x) if x.is_exactly(1) => Number::ZERO,
            // That takes in -0.0, as R7RS asks.
            Some(x) if !x.is_nan() && x.to_f64().is_sign_negative() => {
                Point { re: x.log_of_magnitude(), im: PI }.into()
            }
            Some(x) => x.log_of_magnitude().into(),
            None if self.re.is_beyond_floats() || self.im.is_beyond_floats() => {
                let re = self.norm(cx)?.log_of_magnitude() / 2.0;
                Point { re, im: self.angle(cx)?.to_f64() }.into()
            }
            None => self.to_point().log().into(),
        })
    }

    pub fn log_in_base(self, cx: &mut Cx, base: Number) -> Option<Number> {
        // A quotient of two logarithms would miss the whole numbers, as in (log 1000 10).
        if let Some(x) = self.as_real().map(Real::to_f64).filter(|&x| x.is_normal() && x > 0.0) {
            let is_base = |n| base.equals(Real::from(Integer::small(n)).into());
            if is_base(2) {
                return Some(x.log2().into());
            } else if is_base(10) {
                return Some(x.log10().into());
            }
        }
        let (numerator, denominator) = (self.log(cx)?, base.log(cx)?);
        numerator.operate(cx, Operator::Divide, denominator)
    }
}

fn undefined<T>(cx: &mut Cx, at: Number) -> Option<T> {
    let culprit = at.value(cx);
    cx.fail("undefined for", &[culprit])
}
