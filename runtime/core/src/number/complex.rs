//! The top of the tower: any number, as its two parts.

use std::cmp::Ordering;

use super::Operator::{Add, Divide, Multiply, Subtract};
use super::plane::WidePoint;
use super::{Operator, Point, Real};
use crate::machine::Cx;
use crate::value::{Complex, Value};

/// A real has an exact zero for its imaginary part. The parts of any other are alike in exactness.
#[derive(Clone, Copy, Debug)]
pub struct Number {
    pub re: Real,
    pub im: Real,
}

impl From<Real> for Number {
    fn from(re: Real) -> Number {
        Number { re, im: Real::ZERO }
    }
}

impl From<f64> for Number {
    fn from(x: f64) -> Number {
        Real::Inexact(x).into()
    }
}

impl From<Point> for Number {
    fn from(z: Point) -> Number {
        Number { re: Real::Inexact(z.re), im: Real::Inexact(z.im) }
    }
}

impl From<WidePoint> for Number {
    fn from(z: WidePoint) -> Number {
        z.round().into()
    }
}

impl Number {
    pub const ZERO: Number = Number { re: Real::ZERO, im: Real::ZERO };
    pub const ONE: Number = Number { re: Real::ONE, im: Real::ZERO };

    pub fn rectangular(re: Real, im: Real) -> Number {
        if im.is_exactly(0) {
            return re.into();
        }
        Number { re: re.exact_if(im.is_exact()), im: im.exact_if(re.is_exact()) }
    }

    pub fn polar(cx: &mut Cx, magnitude: Real, angle: Real) -> Option<Number> {
        if angle.is_exactly(0) || magnitude.is_exactly(0) {
            return Some(magnitude.into());
        }
        Some(angle.direction(cx)?.scale(magnitude.to_wide()).into())
    }

    pub fn of(value: Value) -> Option<Number> {
        match value.as_complex() {
            Some(z) => Some(Number { re: Real::of(z.real())?, im: Real::of(z.imaginary())? }),
            None => Real::of(value).map(Number::from),
        }
    }

    pub fn value(self, cx: &mut Cx) -> Value {
        let re = self.re.value(cx);
        if self.as_real().is_some() {
            return re;
        }
        let im = self.im.value(cx);
        Complex::new(cx, re, im).value()
    }

    pub fn as_real(self) -> Option<Real> {
        self.im.is_exactly(0).then_some(self.re)
    }

    pub fn to_point(self) -> Point {
        Point { re: self.re.to_f64(), im: self.im.to_f64() }
    }

    pub(super) fn to_wide(self) -> WidePoint {
        WidePoint { re: self.re.to_wide(), im: self.im.to_wide() }
    }

    pub fn to_inexact(self) -> Number {
        Number::rectangular(self.re.exact_if(false), self.im)
    }

    pub fn to_exact(self, cx: &mut Cx) -> Option<Number> {
        let (re, im) = (self.re.to_exact(cx)?, self.im.to_exact(cx)?);
        Some(Number { re: Real::Exact(re), im: Real::Exact(im) })
    }

    pub fn is_exact(self) -> bool {
        self.re.is_exact()
    }

    pub fn is_exactly(self, n: i32) -> bool {
        self.re.is_exactly(n) && self.im.is_exactly(0)
    }

    pub fn is_zero(self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    pub fn is_finite(self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }

    pub fn equals(self, other: Number) -> bool {
        let equal = Some(Ordering::Equal);
        self.re.compare(other.re) == equal && self.im.compare(other.im) == equal
    }

    pub fn operate(self, cx: &mut Cx, operator: Operator, other: Number) -> Option<Number> {
        let (Number { re: a, im: b }, Number { re: c, im: d }) = (self, other);
        let (re, im) = match (self.as_real(), operator, other.as_real()) {
            (Some(_), _, Some(_)) => return a.operate(cx, operator, c).map(Number::from),
            (_, Add | Subtract, Some(_)) => (a.operate(cx, operator, c)?, b),
            (Some(_), Add, _) => (a.operate(cx, Add, c)?, d),
            (Some(_), Subtract, _) => (a.operate(cx, Subtract, c)?, d.negate(cx)),
            (_, Add | Subtract, _) => (a.operate(cx, operator, c)?, b.operate(cx, operator, d)?),
            (_, _, Some(_)) => (a.operate(cx, operator, c)?, b.operate(cx, operator, c)?),
            (Some(_), Multiply, _) => (a.operate(cx, Multiply, c)?, a.operate(cx, Multiply, d)?),
            _ if !self.is_exact() || !other.is_exact() => {
                let is_wide = [a, b, c, d].into_iter().any(Real::is_beyond_floats);
                return Some(match operator {
                    Multiply if is_wide => (self.to_wide() * other.to_wide()).into(),
                    Divide if is_wide => (self.to_wide() / other.to_wide()).into(),
                    _ => self.to_point().operate(operator, other.to_point()).into(),
                });
            }
            (_, Multiply, _) => {
                (products(cx, [a, c], Subtract, [b, d])?, products(cx, [a, d], Add, [b, c])?)
            }
            (_, Divide, _) => {
                let norm = other.norm(cx)?;
                (
                    products(cx, [a, c], Add, [b, d])?.operate(cx, Divide, norm)?,
                    products(cx, [b, c], Subtract, [a, d])?.operate(cx, Divide, norm)?,
                )
            }
        };
        Some(Number::rectangular(re, im))
    }

    /// The square of the magnitude.
    pub(super) fn norm(self, cx: &mut Cx) -> Option<Real> {
        products(cx, [self.re; 2], Add, [self.im; 2])
    }

    pub fn magnitude(self, cx: &mut Cx) -> Option<Real> {
        Some(match self.as_real() {
            Some(x) => x.abs(cx),
            None if self.is_exact() => self.norm(cx)?.sqrt_of_magnitude(cx),
            None => Real::Inexact(self.to_point().magnitude()),
        })
    }
}

/// The sum or the difference of two products.
fn products(cx: &mut Cx, [a, b]: [Real; 2], operator: Operator, [c, d]: [Real; 2]) -> Option<Real> {
    let (left, right) = (a.operate(cx, Multiply, b)?, c.operate(cx, Multiply, d)?);
    left.operate(cx, operator, right)
}
