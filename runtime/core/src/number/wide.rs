//! Floats with a wide exponent, on which no formula overflows or underflows on its way to a result.
//!
//! They round as `f64` does, and have its signed zeros, infinities and NaN. They also hold any exact
//! number, however large or small, to the precision of a float.

use std::f64::consts::LN_2;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::float;

/// Below two to this power, the second term of a series does not change the first.
const NEGLIGIBLE: i64 = -60;

/// Up to this, `f64` holds `e` to the power of either sign.
const EXP_LIMIT: f64 = 700.0;

/// `fraction * 2^exponent`.
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    /// From one up to two in magnitude. If it is zero or not finite, the exponent is zero.
    fraction: f64,
    exponent: i64,
}

/// For an `exponent` that a normal float can have.
fn two_to_the(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << (float::PRECISION - 1))
}

impl From<f64> for Wide {
    fn from(x: f64) -> Wide {
        Wide::new(x, 0)
    }
}

impl Wide {
    pub const ZERO: Wide = Wide { fraction: 0.0, exponent: 0 };
    pub const ONE: Wide = Wide { fraction: 1.0, exponent: 0 };
    pub const INFINITY: Wide = Wide { fraction: f64::INFINITY, exponent: 0 };

    /// `x * 2^exponent`.
    pub fn new(x: f64, exponent: i64) -> Wide {
        const FIELD: u64 = f64::INFINITY.to_bits();
        if x.is_normal() {
            let own = ((x.to_bits() & FIELD) >> (float::PRECISION - 1)) as i64 - 1023;
            let fraction = f64::from_bits(x.to_bits() & !FIELD | 1f64.to_bits());
            Wide { fraction, exponent: exponent + own }
        } else if x.is_subnormal() {
            Wide::new(x * two_to_the(64), exponent - 64)
        } else {
            Wide { fraction: x, exponent: 0 }
        }
    }

    pub fn to_f64(self) -> f64 {
        if self.fits_f64() {
            self.fraction * two_to_the(self.exponent)
        } else {
            float::scale(self.fraction.abs(), self.exponent).copysign(self.fraction)
        }
    }

    fn fits_f64(self) -> bool {
        (-1022..=1023).contains(&self.exponent)
    }

    fn is_negligible(self) -> bool {
        self.exponent < NEGLIGIBLE
    }

    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    pub fn is_finite(self) -> bool {
        self.fraction.is_finite()
    }

    pub fn is_infinite(self) -> bool {
        self.fraction.is_infinite()
    }

    /// True of -0.0, but never of a NaN, whose sign depends on the processor.
    pub fn is_sign_negative(self) -> bool {
        self.fraction.is_sign_negative() && !self.fraction.is_nan()
    }

    pub fn abs(self) -> Wide {
        Wide { fraction: self.fraction.abs(), ..self }
    }

    pub fn copysign(self, sign: Wide) -> Wide {
        if sign.is_sign_negative() { -self.abs() } else { self.abs() }
    }

    /// Whether its magnitude is less than that of `other`.
    pub fn is_smaller_than(self, other: Wide) -> bool {
        let (x, y, _) = self.align(other);
        x.abs() < y.abs()
    }

    /// Multiplies it by two to the power of `count`.
    pub fn shift(self, count: i64) -> Wide {
        Wide::new(self.fraction, self.exponent + count)
    }

    /// The two fractions, scaled to one exponent, and that exponent. A fraction that is far the
    /// smaller keeps only its sign and the fact that it is small.
    fn align(self, other: Wide) -> (f64, f64, i64) {
        if !self.fraction.is_normal() || !other.fraction.is_normal() {
            return (self.fraction, other.fraction, self.exponent + other.exponent);
        }
        let exponent = self.exponent.max(other.exponent);
        let scaled = |x: Wide| x.fraction * two_to_the((x.exponent - exponent).max(-1000));
        (scaled(self), scaled(other), exponent)
    }

    /// The product, but zero if either is zero, even beside an infinity or a NaN. A function that is
    /// real on an axis stays so at its ends.
    pub fn times_or_zero(self, other: Wide) -> Wide {
        if self.is_zero() || other.is_zero() {
            Wide::ZERO.copysign(self) * Wide::ZERO.copysign(other)
        } else {
            self * other
        }
    }

    /// What rounding takes from the product.
    pub fn product_error(self, other: Wide) -> Wide {
        let (x, y) = (self.fraction, other.fraction);
        let error = if (x * y).is_finite() { x.mul_add(y, -(x * y)) } else { 0.0 };
        Wide::new(error, self.exponent + other.exponent)
    }

    /// `a * b + c * d`, which keeps its precision where the products cancel.
    pub fn sum_of_products([a, b]: [Wide; 2], [c, d]: [Wide; 2]) -> Wide {
        let (sum, error) = (a * b + c * d, a.product_error(b) + c.product_error(d));
        if error.is_zero() { sum } else { sum + error }
    }

    pub fn sqrt(self) -> Wide {
        Wide::new((self.fraction * two_to_the(self.exponent & 1)).sqrt(), self.exponent >> 1)
    }

    pub fn hypot(self, other: Wide) -> Wide {
        let (x, y, exponent) = self.align(other);
        Wide::new(x.hypot(y), exponent)
    }

    pub fn exp(self) -> Wide {
        // No exact number is large or small enough to bring a greater power back into range.
        const GREATEST_POWER: f64 = 1e10;
        let x = self.to_f64();
        if !self.is_finite() || x.abs() <= EXP_LIMIT {
            return x.exp().into();
        }
        let root = Wide::from(x.clamp(-GREATEST_POWER, GREATEST_POWER) / 2.0).exp();
        root * root
    }

    pub fn ln(self) -> Wide {
        if self.fits_f64() {
            self.to_f64().ln().into()
        } else {
            (self.fraction.ln() + self.exponent as f64 * LN_2).into()
        }
    }

    pub fn ln_1p(self) -> Wide {
        if self.is_negligible() {
            self
        } else if self.fits_f64() {
            self.to_f64().ln_1p().into()
        } else {
            self.ln()
        }
    }

    /// A power of a number that is not negative.
    pub fn powf(self, power: Wide) -> Wide {
        let (p, twos) = (power.to_f64(), self.exponent as f64);
        let direct = self.to_f64().powf(p);
        if self.fits_f64() && self.is_finite() && direct.is_normal() {
            direct.into()
        } else if self.fraction.is_normal() && p.abs() <= 1000.0 {
            let (scale, lost) = (twos * p, twos.mul_add(p, -(twos * p)));
            Wide::new(self.fraction.powf(p) * (scale.fract() + lost).exp2(), scale as i64)
        } else {
            power.times_or_zero(self.ln()).exp()
        }
    }

    pub fn sin_cos(self) -> (Wide, Wide) {
        let (sin, cos) = self.to_f64().sin_cos();
        (if self.is_negligible() { self } else { sin.into() }, cos.into())
    }

    pub fn sinh_cosh(self) -> (Wide, Wide) {
        let x = self.to_f64();
        if x.abs() > EXP_LIMIT {
            let half = self.abs().exp().shift(-1);
            return (half.copysign(self), half);
        }
        (if self.is_negligible() { self } else { x.sinh().into() }, x.cosh().into())
    }

    pub fn asinh(self) -> Wide {
        let excess = self * self / (Wide::ONE + Wide::ONE.hypot(self));
        (self.abs() + excess).ln_1p().copysign(self)
    }

    /// The angle of the point whose ordinate is `self`.
    pub fn atan2(self, x: Wide) -> Wide {
        let slope = self / x;
        if slope.is_negligible() && !x.is_sign_negative() {
            return slope;
        }
        let (y, x, _) = self.align(x);
        y.atan2(x).into()
    }
}

impl Neg for Wide {
    type Output = Wide;

    fn neg(self) -> Wide {
        Wide { fraction: -self.fraction, ..self }
    }
}

impl Add for Wide {
    type Output = Wide;

    fn add(self, other: Wide) -> Wide {
        let (x, y, exponent) = self.align(other);
        Wide::new(x + y, exponent)
    }
}

impl Sub for Wide {
    type Output = Wide;

    fn sub(self, other: Wide) -> Wide {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Wide;

    fn mul(self, other: Wide) -> Wide {
        Wide::new(self.fraction * other.fraction, self.exponent + other.exponent)
    }
}

impl Div for Wide {
    type Output = Wide;

    fn div(self, other: Wide) -> Wide {
        Wide::new(self.fraction / other.fraction, self.exponent - other.exponent)
    }
}
