//! Exact rationals, integers among them.

use std::cmp::Ordering;

use super::{Integer, Rounding, float, limbs};
use crate::machine::Cx;
use crate::value::{Ratio, Value};

/// A fraction in lowest terms, with a positive denominator. `==` serves to compare with a fixnum.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Rational {
    pub numerator: Integer,
    pub denominator: Integer,
}

impl Rational {
    pub const ZERO: Rational = Rational::whole(Integer::ZERO);
    pub const ONE: Rational = Rational::whole(Integer::ONE);

    pub const fn whole(numerator: Integer) -> Rational {
        Rational { numerator, denominator: Integer::ONE }
    }

    /// Reduces a fraction whose denominator is positive.
    pub fn new(cx: &mut Cx, numerator: Integer, denominator: Integer) -> Rational {
        let common = numerator.gcd(cx, denominator);
        Rational {
            numerator: numerator.cancel(cx, common),
            denominator: denominator.cancel(cx, common),
        }
    }

    #[inline]
    pub fn of(value: Value) -> Option<Rational> {
        match value.as_ratio() {
            Some(ratio) => Some(Rational {
                numerator: Integer::of(ratio.numerator())?,
                denominator: Integer::of(ratio.denominator())?,
            }),
            None => Integer::of(value).map(Rational::whole),
        }
    }

    pub fn value(self, cx: &mut Cx) -> Value {
        match self.as_integer() {
            Some(integer) => integer.value(),
            None => Ratio::new(cx, self.numerator.value(), self.denominator.value()).value(),
        }
    }

    /// The exact value of a finite float.
    pub fn from_f64(cx: &mut Cx, x: f64) -> Rational {
        let (significand, exponent) = float::decompose(x);
        let mut shifted = |negative, word: u64, count: i64| match count.max(0) as u64 {
            count @ ..64 => {
                let wide = u128::from(word) << count;
                Integer::from_limbs(cx, negative, &[wide as u64, (wide >> 64) as u64])
            }
            count => Integer::from_limbs(cx, negative, &limbs::shift_left(&[word], count)),
        };
        Rational {
            numerator: shifted(x < 0.0, significand, exponent),
            denominator: shifted(false, 1, -exponent),
        }
    }

    pub fn to_f64(self) -> f64 {
        if let Some(integer) = self.as_integer() {
            return integer.to_f64();
        }
        let size = float::quotient(&self.numerator.magnitude(), &self.denominator.magnitude(), 0);
        if self.is_negative() { -size } else { size }
    }

    /// The magnitude as a float near one and an even power of two, however large or small it is.
    pub(super) fn to_scaled_f64(self) -> (f64, i64) {
        let exponent =
            (self.numerator.bit_length() as i64 - self.denominator.bit_length() as i64) & !1;
        let (numerator, denominator) = (self.numerator.magnitude(), self.denominator.magnitude());
        (float::quotient(&numerator, &denominator, -exponent), exponent)
    }

    pub fn as_integer(self) -> Option<Integer> {
        (self.denominator == Integer::ONE).then_some(self.numerator)
    }

    pub fn is_negative(self) -> bool {
        self.numerator.is_negative()
    }

    pub fn compare(self, other: Rational) -> Ordering {
        if self.denominator == other.denominator {
            return self.numerator.compare(other.numerator);
        }
        self.numerator.sign().cmp(&other.numerator.sign()).then_with(|| {
            self.compare_like_signed(&other.numerator.magnitude(), &other.denominator.magnitude())
        })
    }

    /// Compares with the exact value of `x`.
    pub fn compare_with_f64(self, x: f64) -> Option<Ordering> {
        if x.is_infinite() {
            return 0.0.partial_cmp(&x);
        }
        // Rounding keeps order, so only a tie needs a closer look.
        Some(self.to_f64().partial_cmp(&x)?.then_with(|| match float::decompose(x) {
            (0, _) => self.numerator.sign(),
            (significand, exponent) => self.compare_like_signed(
                &limbs::shift_left(&[significand], exponent.max(0) as u64),
                &limbs::shift_left(&[1], (-exponent).max(0) as u64),
            ),
        }))
    }

    /// Compares with the fraction that has these magnitudes, and the sign of `self`.
    fn compare_like_signed(self, numerator: &[u64], denominator: &[u64]) -> Ordering {
        let own = (&*self.numerator.magnitude(), &*self.denominator.magnitude());
        let order = match (own, (numerator, denominator)) {
            ((&[a], &[b]), (&[c], &[d])) => (a as u128 * d as u128).cmp(&(c as u128 * b as u128)),
            ((a, b), (c, d)) => limbs::compare(&limbs::multiply(a, d), &limbs::multiply(c, b)),
        };
        if self.is_negative() { order.reverse() } else { order }
    }

    pub fn negate(self, cx: &mut Cx) -> Rational {
        Rational { numerator: self.numerator.negate(cx), ..self }
    }

    /// One over a rational that is not zero.
    pub fn invert(self, cx: &mut Cx) -> Rational {
        let numerator =
            if self.is_negative() { self.denominator.negate(cx) } else { self.denominator };
        Rational { numerator, denominator: self.numerator.abs(cx) }
    }

    pub fn add(self, cx: &mut Cx, other: Rational) -> Option<Rational> {
        // Only a factor that the denominators share can cancel, which keeps the second gcd small.
        let shared = self.denominator.gcd(cx, other.denominator);
        let (own, others) =
            (self.denominator.cancel(cx, shared), other.denominator.cancel(cx, shared));
        let (left, right) =
            (self.numerator.multiply(cx, others)?, other.numerator.multiply(cx, own)?);
        let sum = left.add(cx, right);
        let common = sum.gcd(cx, shared);
        let denominator = other.denominator.cancel(cx, common).multiply(cx, own)?;
        Some(Rational { numerator: sum.cancel(cx, common), denominator })
    }

    pub fn subtract(self, cx: &mut Cx, other: Rational) -> Option<Rational> {
        let opposite = other.negate(cx);
        self.add(cx, opposite)
    }

    pub fn multiply(self, cx: &mut Cx, other: Rational) -> Option<Rational> {
        let left = Rational::new(cx, self.numerator, other.denominator);
        let right = Rational::new(cx, other.numerator, self.denominator);
        Some(Rational {
            numerator: left.numerator.multiply(cx, right.numerator)?,
            denominator: left.denominator.multiply(cx, right.denominator)?,
        })
    }

    pub fn divide(self, cx: &mut Cx, other: Rational) -> Option<Rational> {
        if other == Rational::ZERO {
            return cx.divided_by_zero();
        }
        let inverse = other.invert(cx);
        self.multiply(cx, inverse)
    }

    /// The integer quotient, and the remainder.
    pub fn divide_whole(
        self,
        cx: &mut Cx,
        other: Rational,
        rounding: Rounding,
    ) -> Option<(Integer, Rational)> {
        if other == Rational::ZERO {
            return cx.divided_by_zero();
        }
        let dividend = self.numerator.multiply(cx, other.denominator)?;
        let divisor = other.numerator.multiply(cx, self.denominator)?;
        let (quotient, remainder) = dividend.divide(cx, divisor, rounding);
        let denominator = self.denominator.multiply(cx, other.denominator)?;
        Some((quotient, Rational::new(cx, remainder, denominator)))
    }

    pub fn round(self, cx: &mut Cx, rounding: Rounding) -> Integer {
        self.as_integer().unwrap_or_else(|| self.numerator.divide(cx, self.denominator, rounding).0)
    }

    /// The simplest rational that differs from this one by no more than `tolerance`.
    pub fn simplest_within(self, cx: &mut Cx, tolerance: Rational) -> Option<Rational> {
        let [centre, radius] =
            [self, tolerance].map(|q| Rational { numerator: q.numerator.abs(cx), ..q });
        let (low, high) = (centre.subtract(cx, radius)?, centre.add(cx, radius)?);
        if low.numerator.sign().is_le() {
            return Some(Rational::ZERO);
        }
        let [numerator, denominator] = simplest_between(low, high);
        Some(Rational {
            numerator: Integer::from_limbs(cx, self.is_negative(), &numerator),
            denominator: Integer::from_limbs(cx, false, &denominator),
        })
    }
}

/// Follows the continued fractions of two positive bounds until they part. It works off the heap,
/// where its many intermediate results could not be collected.
fn simplest_between(low: Rational, high: Rational) -> [Vec<u64>; 2] {
    let [mut low, mut high] =
        [low, high].map(|q| [q.numerator, q.denominator].map(|n| n.magnitude().to_vec()));
    let (mut previous, mut convergent) = ([vec![], vec![1]], [vec![1], vec![]]);
    loop {
        let (mut term, low_rest) = limbs::divide(&low[0], &low[1]);
        let (high_term, high_rest) = limbs::divide(&high[0], &high[1]);
        let spans_an_integer = low_rest.is_empty() || term != high_term;
        if spans_an_integer && !low_rest.is_empty() {
            term = limbs::add(&term, &[1]);
        }
        let next =
            [0, 1].map(|i| limbs::add(&limbs::multiply(&term, &convergent[i]), &previous[i]));
        if spans_an_integer {
            return next;
        }
        (previous, convergent) = (convergent, next);
        let ([_, low_denominator], [_, high_denominator]) = (low, high);
        (low, high) = ([high_denominator, high_rest], [low_denominator, low_rest]);
    }
}

impl Cx {
    pub(crate) fn divided_by_zero<T>(&mut self) -> Option<T> {
        self.fail("division by zero", &[])
    }
}
