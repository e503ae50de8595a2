//! The exponential, logarithms and angles. A result is exact at the one point where it is rational,
//! and real wherever it can be.

use std::f64::consts::PI;

use super::Operator::{Divide, Subtract};
use super::plane::WidePoint;
use super::wide::Wide;
use super::{Integer, Number, Point, Rational, Real, Rounding, big, limbs};
use crate::machine::Cx;

/// An exact argument is rounded to a float, unless the function would magnify the error of that
/// more than this many times.
const TOLERATED_MAGNIFICATION: f64 = 1024.0;

/// An exact angle may have this many bits before the point. The time to find as many of π grows
/// with their square.
const LONGEST_ANGLE: u64 = 1 << 16;

/// A function of the number whose parts are given. They need not be alike in exactness.
pub(super) type Formula = fn(&mut Cx, Real, Real) -> Option<WidePoint>;

impl Real {
    /// Whether rounding would lose its distance from 1 or -1, of which a logarithm or an inverse
    /// function is made there.
    fn is_too_near_one(self) -> bool {
        (self.to_f64().abs() - 1.0).abs() < 1.0 / TOLERATED_MAGNIFICATION && !self.is_float()
    }

    /// Whether rounding would lose its place on the circle.
    fn is_too_large_an_angle(self) -> bool {
        self.to_f64().abs() > TOLERATED_MAGNIFICATION && !self.is_float()
    }

    /// The point of the unit circle at this angle: its cosine and its sine.
    pub(super) fn direction(self, cx: &mut Cx) -> Option<WidePoint> {
        /// The places of π beyond those that the whole turns use up.
        const SPARE_PLACES: u64 = 256;
        let angle = match self {
            Real::Exact(angle) if self.is_too_large_an_angle() => angle,
            _ => return Some(WidePoint::at_angle(self.to_wide())),
        };
        let length = angle.numerator.bit_length() - angle.denominator.bit_length();
        if length > LONGEST_ANGLE {
            return Some(WidePoint::at_angle(f64::NAN.into()));
        }
        let places = length + SPARE_PLACES;
        let pi = Integer::from_limbs(cx, false, &big::pi(places));
        let scale = Integer::from_limbs(cx, false, &limbs::shift_left(&[2], places));
        let right_angle = Rational::new(cx, pi, scale);
        let (whole, rest) = angle.divide_whole(cx, right_angle, Rounding::Even)?;
        Some(WidePoint::at_angle(Real::Exact(rest).to_wide()).turn(whole.modulo_four()))
    }

    /// The angle of the point whose ordinate is `self`.
    pub fn atan2(self, cx: &mut Cx, x: Real) -> Option<Real> {
        let y = self;
        if y.is_exactly(0) && x.is_exact() && !x.is_negative() {
            return if x.is_zero() { Number::ZERO.undefined(cx) } else { Some(Real::ZERO) };
        }
        Some(Real::Inexact(if y.is_beyond_floats() || x.is_beyond_floats() {
            y.to_wide().atan2(x.to_wide()).to_f64()
        } else {
            y.to_f64().atan2(x.to_f64())
        }))
    }
}

impl Number {
    /// Applies a function whose value is real if this number is. It is rational only at the exact
    /// `point`, where it is `value`.
    pub(super) fn apply(
        self,
        cx: &mut Cx,
        (point, value): (i32, i32),
        on_float: fn(f64) -> f64,
        formula: Formula,
    ) -> Option<Number> {
        Some(match self.as_real() {
            Some(x) if x.is_exactly(point) => Real::from(Integer::small(value)).into(),
            Some(x) if x.is_too_near_one() || x.is_too_large_an_angle() => {
                formula(cx, x, Real::ZERO)?.re.to_f64().into()
            }
            Some(x) => on_float(x.to_f64()).into(),
            None => formula(cx, self.re, self.im)?.into(),
        })
    }

    pub fn exp(self, cx: &mut Cx) -> Option<Number> {
        self.apply(cx, (0, 1), f64::exp, |cx, x, y| Some(y.direction(cx)?.scale(x.to_wide().exp())))
    }

    pub fn angle(self, cx: &mut Cx) -> Option<Real> {
        if self.is_exactly(0) { Some(Real::ZERO) } else { self.im.atan2(cx, self.re) }
    }

    pub(super) fn log_of_magnitude(self, cx: &mut Cx) -> Option<Wide> {
        let magnitude = self.to_wide().magnitude();
        // Near the unit circle, the magnitude has rounded away what its logarithm is made of.
        let is_blurred = match self.as_real() {
            Some(x) => x.is_too_near_one(),
            None => (0.75..1.25).contains(&magnitude.to_f64()),
        };
        if !is_blurred {
            return Some(magnitude.ln());
        }
        let excess = if self.is_exact() {
            self.norm(cx)?.operate(cx, Subtract, Real::ONE)?.to_wide()
        } else {
            self.to_wide().norm_minus_one()
        };
        Some(excess.ln_1p().shift(-1))
    }

    pub fn log(self, cx: &mut Cx) -> Option<Number> {
        let re = self.log_of_magnitude(cx)?.to_f64();
        Some(match self.as_real() {
            Some(x) if x.is_exactly(0) => return self.undefined(cx),
            Some(x) if x.is_exactly(1) => Number::ZERO,
            // That takes in -0.0, as R7RS asks.
            Some(x) if x.to_wide().is_sign_negative() => Point { re, im: PI }.into(),
            Some(_) => re.into(),
            None => Point { re, im: self.angle(cx)?.to_f64() }.into(),
        })
    }

    pub fn log_in_base(self, cx: &mut Cx, base: Number) -> Option<Number> {
        // A quotient of two logarithms would miss the whole numbers, as in (log 1000 10).
        let float = self.as_real().filter(|x| !x.is_too_near_one()).map(Real::to_f64);
        if let Some(x) = float.filter(|&x| x.is_normal() && x > 0.0) {
            let is_base = |n| base.equals(Real::from(Integer::small(n)).into());
            if is_base(2) {
                return Some(x.log2().into());
            } else if is_base(10) {
                return Some(x.log10().into());
            }
        }
        let (numerator, denominator) = (self.log(cx)?, base.log(cx)?);
        numerator.operate(cx, Divide, denominator)
    }

    /// Fails, because a function has a pole at this exact number.
    pub(super) fn undefined<T>(self, cx: &mut Cx) -> Option<T> {
        let culprit = self.value(cx);
        cx.fail("undefined for", &[culprit])
    }
}
