//! The arithmetic of inexact complex numbers. On a branch cut, the sign of a zero tells the side.

use std::ops::{Div, Mul};

use super::Operator;
use super::wide::Wide;
use crate::machine::Cx;
use crate::value::{Complex, Value};

#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub re: f64,
    pub im: f64,
}

impl Point {
    #[inline]
    pub fn of(value: Value) -> Option<Point> {
        let z = value.as_complex()?;
        Some(Point { re: z.real().as_flonum()?, im: z.imaginary().as_flonum()? })
    }

    #[inline]
    pub fn value(self, cx: &mut Cx) -> Value {
        let (re, im) = (Value::flonum(cx, self.re), Value::flonum(cx, self.im));
        Complex::new(cx, re, im).value()
    }

    #[inline(always)]
    pub fn operate(self, operator: Operator, other: Point) -> Point {
        let (Point { re: a, im: b }, Point { re: c, im: d }) = (self, other);
        match operator {
            Operator::Add => Point { re: a + c, im: b + d },
            Operator::Subtract => Point { re: a - c, im: b - d },
            Operator::Multiply => {
                let (re, im) = (a * c - b * d, a * d + b * c);
                if (re + im).is_finite() { Point { re, im } } else { self.multiply_wide(other) }
            }
            Operator::Divide => self.divide(other),
        }
    }

    #[cold]
    #[inline(never)]
    fn multiply_wide(self, other: Point) -> Point {
        (self.widen() * other.widen()).round()
    }

    /// Smith's method, for parts of a size at which none of its steps can leave the range of floats.
    fn divide(self, other: Point) -> Point {
        let (Point { re: a, im: b }, Point { re: c, im: d }) = (self, other);
        let is_moderate = |x: f64| x == 0.0 || (1e-100..1e100).contains(&x.abs());
        if d == 0.0 {
            Point { re: a / c, im: b / c }
        } else if ![a, b, c, d].into_iter().all(is_moderate) {
            (self.widen() / other.widen()).round()
        } else if c.abs() >= d.abs() {
            let slope = d / c;
            let scale = c + d * slope;
            Point { re: (a + b * slope) / scale, im: (b - a * slope) / scale }
        } else {
            let slope = c / d;
            let scale = c * slope + d;
            Point { re: (a * slope + b) / scale, im: (b * slope - a) / scale }
        }
    }

    pub fn magnitude(self) -> f64 {
        self.re.hypot(self.im)
    }

    fn widen(self) -> WidePoint {
        WidePoint { re: self.re.into(), im: self.im.into() }
    }
}

/// A point on the way to a result.
#[derive(Clone, Copy, Debug)]
pub struct WidePoint {
    pub re: Wide,
    pub im: Wide,
}

impl WidePoint {
    pub const ONE: WidePoint = WidePoint { re: Wide::ONE, im: Wide::ZERO };

    /// The point of the unit circle at `angle`.
    pub fn at_angle(angle: Wide) -> WidePoint {
        let (im, re) = angle.sin_cos();
        WidePoint { re, im }
    }

    pub fn round(self) -> Point {
        Point { re: self.re.to_f64(), im: self.im.to_f64() }
    }

    pub fn is_infinite(self) -> bool {
        self.re.is_infinite() || self.im.is_infinite()
    }

    pub fn magnitude(self) -> Wide {
        self.re.hypot(self.im)
    }

    pub fn angle(self) -> Wide {
        self.im.atan2(self.re)
    }

    pub fn scale(self, factor: Wide) -> WidePoint {
        WidePoint { re: self.re.times_or_zero(factor), im: self.im.times_or_zero(factor) }
    }

    /// Exchanges its parts.
    pub fn transpose(self) -> WidePoint {
        WidePoint { re: self.im, im: self.re }
    }

    /// Turns it counterclockwise by so many right angles, and makes no negative zero.
    pub fn turn(self, right_angles: i64) -> WidePoint {
        (0..right_angles & 3).fold(self, |z, _| WidePoint { re: Wide::ZERO - z.im, im: z.re })
    }

    /// Its angle, as a number of right angles and the angle from there, which is at most half of one.
    pub fn split_angle(self) -> (i32, Wide) {
        let side = if self.im.is_sign_negative() { -1 } else { 1 };
        let right_angles = if self.re.is_smaller_than(self.im) {
            side
        } else if self.re.is_sign_negative() {
            2 * side
        } else {
            0
        };
        (right_angles, self.turn((-right_angles).into()).angle())
    }

    pub fn sqrt(self) -> WidePoint {
        let WidePoint { re, im } = self;
        if im.is_infinite() {
            return WidePoint { re: Wide::INFINITY, im };
        } else if re.is_zero() && im.is_zero() {
            return WidePoint { re: Wide::ZERO, im };
        }
        let larger = (re.abs() + self.magnitude()).shift(-1).sqrt();
        let smaller = im.abs() / larger.shift(1);
        let (re, size) = if re.is_sign_negative() && !re.is_zero() {
            (smaller, larger)
        } else {
            (larger, smaller)
        };
        WidePoint { re, im: size.copysign(im) }
    }

    /// The square of the magnitude less one, for a point near the unit circle. That leaves little
    /// but the rounding errors of the squares and of their sum, so they are added back.
    pub fn norm_minus_one(self) -> Wide {
        let WidePoint { re: x, im: y } =
            if self.re.is_smaller_than(self.im) { self.transpose() } else { self };
        let sum = x * x + y * y;
        let sum_error = y * y - (sum - x * x);
        sum - Wide::ONE + sum_error + x.product_error(x) + y.product_error(y)
    }
}

impl Mul for WidePoint {
    type Output = WidePoint;

    fn mul(self, other: WidePoint) -> WidePoint {
        let (WidePoint { re: a, im: b }, WidePoint { re: c, im: d }) = (self, other);
        WidePoint {
            re: Wide::sum_of_products([a, c], [-b, d]),
            im: Wide::sum_of_products([a, d], [b, c]),
        }
    }
}

impl Div for WidePoint {
    type Output = WidePoint;

    fn div(self, other: WidePoint) -> WidePoint {
        let WidePoint { re: c, im: d } = other;
        if d.is_zero() {
            return WidePoint { re: self.re / c, im: self.im / c };
        } else if other.is_infinite() {
            return self * WidePoint { re: Wide::ZERO.copysign(c), im: Wide::ZERO.copysign(-d) };
        }
        let product = self * WidePoint { re: c, im: -d };
        let norm = Wide::sum_of_products([c, c], [d, d]);
        WidePoint { re: product.re / norm, im: product.im / norm }
    }
}
