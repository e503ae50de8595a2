//! Powers and roots, exact where the result is.

use std::cmp::Ordering;
use std::f64::consts::{FRAC_PI_2, LN_2};

use super::Operator::{Divide, Multiply};
use super::plane::WidePoint;
use super::wide::Wide;
use super::{Integer, Number, Rational, Real, Rounding, big, float, limbs};
use crate::machine::{Cx, FaultKind};

/// A power multiplies the rounding error of its base by the exponent. Past this one, it is better
/// to go by the logarithm, whose error does not grow so.
const GREATEST_DIRECT_POWER: f64 = 1000.0;

/// The exponent of a `Wide` has room for the product of this many numbers of any size.
const MOST_FACTORS: f64 = u32::MAX as f64;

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

    /// Its product with so many right angles: the nearest number of them, modulo four, and the
    /// angle from there.
    fn times_right_angles(self, cx: &mut Cx, count: i32) -> Option<(i64, Wide)> {
        if count == 0 {
            return Some((0, Wide::ZERO));
        } else if !self.is_finite() {
            return Some((0, f64::NAN.into()));
        }
        let product = self.to_exact(cx)?.multiply(cx, Rational::whole(Integer::small(count)))?;
        let (whole, rest) = product.divide_whole(cx, Rational::ONE, Rounding::Even)?;
        Some((whole.modulo_four(), Real::Exact(rest).to_wide() * FRAC_PI_2.into()))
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
        if self.is_exact()
            && let Some(root) = self.exact_complex_root(cx)
        {
            return Some(root);
        }
        // R7RS puts the principal root of a negative number above the axis, even for `-1-0.0i`.
        let root = self.to_wide().sqrt();
        let is_on_cut = self.im.is_zero() && self.re.is_negative();
        Some(if is_on_cut { WidePoint { im: root.im.abs(), ..root } } else { root }.into())
    }

    /// The square root of an exact number that is not real, if that is exact.
    fn exact_complex_root(self, cx: &mut Cx) -> Option<Number> {
        let (re, im) = (self.re.to_exact(cx)?, self.im.to_exact(cx)?);
        let two = Rational::whole(Integer::small(2));
        let magnitude = self.norm(cx)?.to_exact(cx)?.exact_root(cx, 2)?;
        let x = magnitude.add(cx, re)?.divide(cx, two)?.exact_root(cx, 2)?;
        let y = im.divide(cx, two)?.divide(cx, x)?;
        Some(Number { re: Real::Exact(x), im: Real::Exact(y) })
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
            let size = if base.is_float() {
                base.to_f64().abs().powf(power.to_f64())
            } else {
                self.power_of_magnitude(cx, power.to_wide())?.to_f64()
            };
            return Some(if base.is_negative() && power.is_odd() { -size } else { size }.into());
        }
        if self.is_exactly(1) {
            return Some(Real::ONE.exact_if(exponent.is_exact()).into());
        }
        self.complex_power(cx, exponent)
    }

    /// The magnitude, raised to a real power.
    fn power_of_magnitude(self, cx: &mut Cx, power: Wide) -> Option<Wide> {
        let is_rounded = !self.as_real().is_some_and(Real::is_float);
        Some(if is_rounded && power.abs().to_f64() > GREATEST_DIRECT_POWER {
            power.times_or_zero(self.log_of_magnitude(cx)?).exp()
        } else {
            self.to_wide().magnitude().powf(power)
        })
    }

    /// An inexact power that need not be real, of a number that is not zero.
    fn complex_power(self, cx: &mut Cx, exponent: Number) -> Option<Number> {
        let (z, WidePoint { re: a, im: b }) = (self.to_wide(), exponent.to_wide());
        let count = a.abs().to_f64();
        let is_whole = b.is_zero() && exponent.re.is_integer();
        if is_whole && self.is_finite() && (1.0..=MOST_FACTORS).contains(&count) {
            let power = repeat(cx, z, count as u64, |z, _, w| Some(z * w))?;
            return Some(if a.is_sign_negative() { WidePoint::ONE / power } else { power }.into());
        }
        let log = self.log_of_magnitude(cx)?;
        let size = if b.is_zero() {
            self.power_of_magnitude(cx, a)?
        } else {
            (a.times_or_zero(log) - b.times_or_zero(z.angle())).exp()
        };
        // Right angles are counted exactly, so a result near an axis keeps its smaller part.
        let (right_angles, offset) = z.split_angle();
        let (turns, rest) = exponent.re.times_right_angles(cx, right_angles)?;
        let terms = [rest, b.times_or_zero(log)].into_iter().filter(|term| !term.is_zero());
        let angle = terms.fold(a.times_or_zero(offset), |sum, term| sum + term);
        Some(WidePoint::at_angle(angle).turn(turns).scale(size).into())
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
        if !self.is_exact() {
            return self.complex_power(cx, Real::from(exponent).into());
        }
        let base =
            if exponent.is_negative() { Number::ONE.operate(cx, Divide, self)? } else { self };
        let count = match *exponent.magnitude() {
            [count] => count,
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
