//! Inexact complex numbers. On a branch cut, the sign of a zero tells the side.

use std::f64::consts::{FRAC_PI_2, LN_2};

use super::Operator;
use crate::machine::Cx;
use crate::value::{Complex, Value};

/// Beyond this, a square overflows.
const HUGE: f64 = 1e150;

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

    pub fn polar(magnitude: f64, angle: f64) -> Point {
        // An infinite magnitude times the sine of zero would be NaN.
        let im = if angle == 0.0 { angle * magnitude.signum() } else { magnitude * angle.sin() };
        Point { re: magnitude * angle.cos(), im }
    }

    #[inline(always)]
    pub fn operate(self, operator: Operator, other: Point) -> Point {
        let (Point { re: a, im: b }, Point { re: c, im: d }) = (self, other);
        match operator {
            Operator::Add => Point { re: a + c, im: b + d },
            Operator::Subtract => Point { re: a - c, im: b - d },
            Operator::Multiply => Point { re: a * c - b * d, im: a * d + b * c },
            Operator::Divide => self.divide(other),
        }
    }

    /// Smith's method, which squares nothing and so does not overflow early.
    fn divide(self, other: Point) -> Point {
        let (Point { re: a, im: b }, Point { re: c, im: d }) = (self, other);
        if d == 0.0 {
            Point { re: a / c, im: b / c }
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

    fn scale(self, factor: f64) -> Point {
        Point { re: self.re * factor, im: self.im * factor }
    }

    pub fn sqrt(self) -> Point {
        let Point { re, im } = self;
        let size = re.abs().max(im.abs());
        if im.is_infinite() {
            return Point { re: f64::INFINITY, im };
        } else if re == 0.0 && im == 0.0 {
            return Point { re: 0.0, im };
        } else if size.is_finite() && size > f64::MAX / 4.0 {
            return self.scale(0.25).sqrt().scale(2.0);
        } else if size.is_subnormal() {
            return self.scale(f64::EPSILON.powi(-2)).sqrt().scale(f64::EPSILON);
        }
        let larger = ((re.abs() + self.magnitude()) / 2.0).sqrt();
        let smaller = im.abs() / (2.0 * larger);
        let (re, size) = if re >= 0.0 { (larger, smaller) } else { (smaller, larger) };
        Point { re, im: size.copysign(im) }
    }

    pub fn exp(self) -> Point {
        Point::polar(self.re.exp(), self.im)
    }

    pub fn log(self) -> Point {
        let (x, y) = (self.re.abs(), self.im.abs());
        let re = match self.magnitude() {
            // Near the unit circle, the magnitude has rounded away what its logarithm is made of.
            0.75..1.25 => ((x.max(y) - 1.0) * (x.max(y) + 1.0) + x.min(y).powi(2)).ln_1p() / 2.0,
            f64::INFINITY => self.scale(0.5).magnitude().ln() + LN_2,
            magnitude => magnitude.ln(),
        };
        Point { re, im: self.im.atan2(self.re) }
    }

    pub fn sin(self) -> Point {
        Point { re: self.re.sin() * self.im.cosh(), im: self.re.cos() * self.im.sinh() }
    }

    pub fn cos(self) -> Point {
        Point { re: self.re.cos() * self.im.cosh(), im: -self.re.sin() * self.im.sinh() }
    }

    pub fn tan(self) -> Point {
        let ((sin, cos), sinh) = (self.re.sin_cos(), self.im.sinh());
        if sinh.abs() > HUGE {
            return Point { re: 0.0f64.copysign(sin * cos), im: sinh.signum() };
        }
        let scale = cos * cos + sinh * sinh;
        Point { re: sin * cos / scale, im: sinh * self.im.cosh() / scale }
    }

    /// The roots of `1 - z` and `1 + z`, from which Kahan's formulas get the inverse sine and cosine.
    fn roots_about_one(self) -> (Point, Point) {
        let Point { re, im } = self;
        (Point { re: 1.0 - re, im: -im }.sqrt(), Point { re: 1.0 + re, im }.sqrt())
    }

    pub fn asin(self) -> Point {
        if self.re.is_infinite() || self.im.is_infinite() {
            return Point { re: self.re.atan2(self.im.abs()), im: f64::INFINITY.copysign(self.im) };
        }
        let (below, above) = self.roots_about_one();
        Point {
            re: self.re.atan2(below.re * above.re - below.im * above.im),
            im: (below.re * above.im - below.im * above.re).asinh(),
        }
    }

    pub fn acos(self) -> Point {
        let (below, above) = self.roots_about_one();
        Point { re: 2.0 * below.re.atan2(above.re), im: -self.asin().im }
    }

    pub fn atan(self) -> Point {
        let (x, y) = (self.re, self.im.abs());
        let magnitude = self.magnitude();
        if magnitude > HUGE {
            let im = if magnitude.is_finite() { y / magnitude / magnitude } else { 0.0 };
            return Point { re: FRAC_PI_2.copysign(x), im: im.copysign(self.im) };
        }
        Point {
            re: (2.0 * x).atan2((1.0 - y) * (1.0 + y) - x * x) / 2.0,
            im: ((4.0 * y / ((1.0 - y).powi(2) + x * x)).ln_1p() / 4.0).copysign(self.im),
        }
    }
}
