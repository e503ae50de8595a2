//! Powers and roots, exact where the result is.

use std::cmp::Ordering;
use std::f64::consts::LN_2;

use super::Operator::{Add, Divide, Multiply};
use super::{Integer, Number, Point, Rational, Real, big, float, limbs};
use crate::machine::{Cx, FaultKind};

/// Raises `base` to a positive power by repeated squaring.
fn repeat<T: Copy>(
    cx: &mut Cx,
    base: T,
    exponent: u64,
    multiply: fn(T, &mut Cx, T) -> Option<T>,
) -> Option<T> {
    (0..exponent.ilog2()).rev().try_fold(base, |power, bit| {
        let square = multiply(power, cx, power)?;
        if exponent >> bit & 1 == 1 { multiply(square, cx, base) } else { Some(square) }
    })
}

impl Integer {
    pub(super) fn power(self, cx: &mut Cx, exponent: u64) -> Option<Integer> {
        if exponent == 0 {
            return Some(Integer::ONE);
        }
        let small = self.as_fixnum().zip(u32::try_from(exponent).ok());
        if let Some(power) = small.and_then(|(base, exponent)| base.checked_pow(exponent)) {
            return Some(Integer::new(cx, power));
        }
        Integer::reserve(cx, (self.log2() * exponent as f64) as u64)?;
        // The factors of two need only a shift.
        let twos = limbs::trailing_zeros(&self.magnitude());
        let odd = Integer::from_limbs(
            cx,
            self.is_negative(),
            &limbs::shift_right(&self.magnitude(), twos),
        );
        let power = repeat(cx, odd, exponent, Integer::multiply)?;
        let shifted = limbs::shift_left(&power.magnitude(), twos * exponent);
        Some(Integer::from_limbs(cx, power.is_negative(), &shifted))
    }

    /// Roughly the binary logarithm of the magnitude.
    fn log2(self) -> f64 {
        let dropped = self.bit_length().saturating_sub(64);
        (limbs::word_at(&self.magnitude(), dropped) as f64).ln() / LN_2 + dropped as f64
    }

    /// The root of the magnitude, if that is an integer.
    fn exact_root(self, cx: &mut Cx, degree: u32) -> Option<Integer> {
        if degree == 2 {
            let (root, rest) = self.square_root(cx);
            return (rest == Integer::ZERO).then_some(root);
        }
        if self.bit_length() <= degree.into() {
            return (self.bit_length() <= 1).then(|| self.abs(cx));
        }
        let root = Integer::from_limbs(cx, false, &big::root(&self.magnitude(), degree));
        let power = root.power(cx, degree.into())?;
        (*power.magnitude() == *self.magnitude()).then_some(root)
    }
}

impl Rational {
    /// The root of the magnitude, if that is rational.
    fn exact_root(self, cx: &mut Cx, degree: u32) -> Option<Rational> {
        Some(Rational {
            numerator: self.numerator.exact_root(cx, degree)?,
            denominator: self.denominator.exact_root(cx, degree)?,
        })
    }
}

impl Real {
    pub(super) fn sqrt_of_magnitude(self, cx: &mut Cx) -> Real {
        match self {
            Real::Exact(q) => q.exact_root(cx, 2).map(Real::Exact).unwrap_or_else(|| {
                let (fraction, exponent) = q.to_scaled_f64();
                Real::Inexact(float::scale(fraction.sqrt(), exponent / 2))
            }),
            Real::Inexact(x) => Real::Inexact(if x < 0.0 { -x } else { x }.sqrt()),
        }
    }
}

impl Number {
    pub fn sqrt(self, cx: &mut Cx) -> Option<Number> {
        if let Some(x) = self.as_real() {
            let root = x.sqrt_of_magnitude(cx);
            return Some(if x.is_negative() {
                Number::rectangular(Real::ZERO, root)
            } else {
                root.into()
            });
        }
        if !self.is_exact() {
            // R7RS puts the principal root of a negative number above the axis, even for `-1-0.0i`.
            let Point { re, im } = self.to_point().sqrt();
            return Some(Point { re, im: if re == 0.0 && im < 0.0 { -im } else { im } }.into());
        }
        // As for a point, but in arithmetic that stays exact for as long as it can.
        let (two, run) = (Real::from(Integer::small(2)), self.re.abs(cx));
        let magnitude = Real::Exact(self.exact_or_close_magnitude(cx)?);
        let larger =
            magnitude.operate(cx, Add, run)?.operate(cx, Divide, two)?.sqrt_of_magnitude(cx);
        let smaller = self.im.abs(cx).operate(cx, Divide, two)?.operate(cx, Divide, larger)?;
        let (re, im) = if self.re.is_negative() { (smaller, larger) } else { (larger, smaller) };
        let root = Number::rectangular(re, if self.im.is_negative() { im.negate(cx) } else { im });
        let is_exact = root.is_exact() && root.operate(cx, Multiply, root)?.equals(self);
        Some(if is_exact { root } else { root.to_inexact() })
    }

    /// The magnitude of an exact number, to more places than a float has, at any size.
    fn exact_or_close_magnitude(self, cx: &mut Cx) -> Option<Rational> {
        let Rational { numerator, denominator } = self.norm(cx)?.to_exact(cx)?;
        let scale = Integer::from_limbs(cx, false, &[0, 1]);
        let denominator_scaled = denominator.multiply(cx, scale)?;
        let radicand = numerator.multiply(cx, scale)?.multiply(cx, denominator_scaled)?;
        let (root, _) = radicand.square_root(cx);
        Some(Rational::new(cx, root, denominator_scaled))
    }

    pub fn expt(self, cx: &mut Cx, exponent: Number) -> Option<Number> {
        if self.is_zero() {
            return self.power_of_zero(cx, exponent);
        }
        if let Some(Real::Exact(q)) = exponent.as_real() {
            if let Some(n) = q.as_integer() {
                return self.integer_power(cx, n);
            }
            if let Some(root) = self.exact_root(cx, q.denominator) {
                return root.integer_power(cx, q.numerator);
            }
        }
        if let (Some(base), Some(power)) = (self.as_real(), exponent.as_real())
            && (!base.is_negative() || power.is_integer() || !power.is_finite())
        {
            return Some(real_power(base, power.to_f64()).into());
        }
        let power = self.log(cx)?.operate(cx, Multiply, exponent)?.exp();
        Some(if exponent.is_exact() { power } else { power.to_inexact() })
    }

    fn power_of_zero(self, cx: &mut Cx, exponent: Number) -> Option<Number> {
        if exponent.is_zero() {
            return Some(Real::ONE.exact_if(self.is_exact() && exponent.is_exact()).into());
        }
        let is_exact = self.is_exact() && !matches!(exponent.as_real(), Some(Real::Inexact(_)));
        let size = match exponent.re.sign() {
            Some(Ordering::Greater) if is_exact => return Some(self),
            _ if is_exact => {
                let culprit = exponent.value(cx);
                return cx.fail_as(FaultKind::Restriction, "zero has no such power", &[culprit]);
            }
            Some(Ordering::Greater) => 0.0,
            Some(Ordering::Less) => f64::INFINITY,
            _ => f64::NAN,
        };
        let keeps_sign = self.as_real().is_some() && exponent.as_real().is_some_and(Real::is_odd);
        Some(if keeps_sign { size.copysign(self.re.to_f64()) } else { size }.into())
    }

    /// The principal root, if it is exact.
    fn exact_root(self, cx: &mut Cx, degree: Integer) -> Option<Number> {
        if self.is_exactly(1) {
            return Some(self);
        }
        match (self.as_real(), u32::try_from(degree.as_fixnum()?).ok()?) {
            (Some(Real::Exact(q)), degree) if !q.is_negative() => {
                Some(Real::Exact(q.exact_root(cx, degree)?).into())
            }
            (_, 2) if self.is_exact() => self.sqrt(cx).filter(|root| root.is_exact()),
            _ => None,
        }
    }

    fn integer_power(self, cx: &mut Cx, exponent: Integer) -> Option<Number> {
        if exponent == Integer::ZERO {
            return Some(Number::ONE);
        }
        if let Some(Real::Inexact(x)) = self.as_real() {
            // A large exponent loses its parity as a float.
            let size = x.abs().powf(exponent.to_f64());
            return Some(if exponent.is_odd() { size.copysign(x) } else { size }.into());
        }
        let base =
            if exponent.is_negative() { Number::ONE.operate(cx, Divide, self)? } else { self };
        let count = match *exponent.magnitude() {
            [count] => count,
            _ if !base.is_exact() => {
                let count = Real::from(exponent).abs(cx).into();
                return Some(base.log(cx)?.operate(cx, Multiply, count)?.exp());
            }
            // Only the fourth roots of one have such powers, and those repeat.
            ref limbs => limbs[0] | 1 << 63,
        };
        if let Some(Real::Exact(q)) = base.as_real() {
            Integer::reserve(cx, (q.denominator.log2() * count as f64) as u64)?;
            let (numerator, denominator) =
                (q.numerator.power(cx, count)?, q.denominator.power(cx, count)?);
            return Some(Real::Exact(Rational { numerator, denominator }).into());
        }
        if let (Real::Exact(re), Real::Exact(im)) = (base.re, base.im) {
            let growth = base.norm(cx)?.to_exact(cx)?.numerator.log2() / 2.0;
            let growth = growth.max(re.denominator.log2()).max(im.denominator.log2());
            Integer::reserve(cx, (growth * count as f64) as u64)?;
        }
        repeat(cx, base, count, |z, cx, w| z.operate(cx, Multiply, w))
    }
}

/// A power that is known to be real.
fn real_power(base: Real, exponent: f64) -> f64 {
    match base {
        Real::Exact(q) if base.is_beyond_floats() && exponent.abs() < 2.0 => {
            let (fraction, twos) = q.to_scaled_f64();
            let scale = twos as f64 * exponent;
            let lost = (twos as f64).mul_add(exponent, -scale);
            let size = fraction.powf(exponent) * (scale.fract() + lost).exp2();
            float::scale(size, scale as i64) * base.to_f64().signum().powf(exponent)
        }
        _ => base.to_f64().powf(exponent),
    }
}
