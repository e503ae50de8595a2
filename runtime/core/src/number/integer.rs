//! Exact integers: fixnums and bignums behind one type.

use std::cmp::Ordering;
use std::ops::Deref;

use super::scratch::Scratch;
use super::{float, limbs};
use crate::machine::{Cx, FaultKind};
use crate::value::{Bignum, Value};

/// The most bits that a product or a power may have. A longer one would take hours to compute.
const MAX_BITS: u64 = 1 << 30;

/// An exact integer. `==` is `eq?`, so it serves to compare with a fixnum.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Integer(Value);

/// The limbs of an integer's absolute value.
pub enum Magnitude {
    Word(u64),
    Limbs(&'static [u64]),
}

impl Deref for Magnitude {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        match self {
            Magnitude::Word(0) => &[],
            Magnitude::Word(word) => std::slice::from_ref(word),
            Magnitude::Limbs(limbs) => limbs,
        }
    }
}

/// Which integer a division takes for its quotient.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Rounding {
    Floor,
    Ceiling,
    Truncate,
    /// The nearest; of two, the even one.
    Even,
    /// The one that leaves a remainder that is not negative.
    Euclid,
    /// The nearest; of two, the one that leaves a negative remainder.
    Centre,
}

impl Integer {
    pub const ZERO: Integer = Integer::small(0);
    pub const ONE: Integer = Integer::small(1);

    pub const fn small(n: i32) -> Integer {
        Integer(Value::fixnum(n as i64))
    }

    #[inline]
    pub fn of(value: Value) -> Option<Integer> {
        (value.is_fixnum() || value.as_bignum().is_some()).then_some(Integer(value))
    }

    #[inline]
    pub fn value(self) -> Value {
        self.0
    }

    #[inline]
    pub fn new(cx: &mut Cx, n: i64) -> Integer {
        match Value::try_fixnum(n) {
            Some(fixnum) => Integer(fixnum),
            None => Integer::from_limbs(cx, n < 0, &[n.unsigned_abs()]),
        }
    }

    /// An exact integer that fits two words. Hashes and generators of random numbers live among these.
    #[inline(always)]
    pub fn double_word(value: Value) -> Option<i128> {
        if let Some(n) = value.as_fixnum() {
            return Some(n.into());
        }
        let bignum = value.as_bignum()?;
        let magnitude = match *bignum.limbs() {
            [low] => low.into(),
            [low, high] if high >> 63 == 0 => i128::from(high) << 64 | i128::from(low),
            _ => return None,
        };
        Some(if bignum.is_negative() { -magnitude } else { magnitude })
    }

    #[inline(always)]
    pub fn from_i128(cx: &mut Cx, n: i128) -> Integer {
        if let Some(fixnum) = i64::try_from(n).ok().and_then(Value::try_fixnum) {
            return Integer(fixnum);
        }
        let (low, high) = (n.unsigned_abs() as u64, (n.unsigned_abs() >> 64) as u64);
        let bignum = match high {
            0 => Bignum::new(cx, n < 0, &[low]),
            _ => Bignum::new(cx, n < 0, &[low, high]),
        };
        Integer(bignum.value())
    }

    pub fn from_wide(cx: &mut Cx, negative: bool, magnitude: u128) -> Integer {
        Integer::from_limbs(cx, negative, &[magnitude as u64, (magnitude >> 64) as u64])
    }

    /// Whether it is negative, and its magnitude, if that fits.
    pub fn to_wide(self) -> Option<(bool, u128)> {
        let magnitude = match *self.magnitude() {
            [] => 0,
            [low] => low.into(),
            [low, high] => u128::from(high) << 64 | u128::from(low),
            _ => return None,
        };
        Some((self.is_negative(), magnitude))
    }

    /// `limbs` may end in zeros.
    #[inline]
    pub(super) fn from_limbs(cx: &mut Cx, negative: bool, mut limbs: &[u64]) -> Integer {
        while let [rest @ .., 0] = limbs {
            limbs = rest;
        }
        Integer(match *limbs {
            [] => Value::fixnum(0),
            [word] if word <= Value::FIXNUM_MAX as u64 + u64::from(negative) => {
                Value::fixnum(if negative { -(word as i64) } else { word as i64 })
            }
            // With a length that is known, the copy is no call.
            [a] => Bignum::new(cx, negative, &[a]).value(),
            [a, b] => Bignum::new(cx, negative, &[a, b]).value(),
            [a, b, c] => Bignum::new(cx, negative, &[a, b, c]).value(),
            [a, b, c, d] => Bignum::new(cx, negative, &[a, b, c, d]).value(),
            _ => Bignum::new(cx, negative, limbs).value(),
        })
    }

    /// The integer whose magnitude `fill` makes of so many zeros.
    #[inline(always)]
    pub(super) fn build(
        cx: &mut Cx,
        negative: bool,
        length: usize,
        fill: impl FnOnce(&mut [u64]),
    ) -> Integer {
        let mut scratch = Scratch::default();
        let limbs = scratch.zeros(length);
        fill(limbs);
        Integer::from_limbs(cx, negative, limbs)
    }

    /// Fails unless an integer of this many bits is within reach.
    #[inline]
    pub(super) fn reserve(cx: &mut Cx, bits: u64) -> Option<()> {
        if bits > MAX_BITS {
            return cx.fail_as(FaultKind::Restriction, "the exact result would be too large", &[]);
        }
        cx.reserve((bits / 8) as usize, 1)
    }

    #[inline]
    pub fn as_fixnum(self) -> Option<i64> {
        self.0.as_fixnum()
    }

    #[inline]
    fn fixnums(self, other: Integer) -> Option<(i64, i64)> {
        self.as_fixnum().zip(other.as_fixnum())
    }

    #[inline]
    pub(super) fn magnitude(self) -> Magnitude {
        match self.0.as_bignum() {
            Some(bignum) => Magnitude::Limbs(bignum.limbs()),
            None => Magnitude::Word(self.as_fixnum().map_or(0, i64::unsigned_abs)),
        }
    }

    pub(super) fn bit_length(self) -> u64 {
        limbs::bit_length(&self.magnitude())
    }

    #[inline]
    pub fn is_negative(self) -> bool {
        self.as_fixnum()
            .map_or_else(|| self.0.as_bignum().is_some_and(Bignum::is_negative), |n| n < 0)
    }

    pub fn to_i128(self) -> Option<i128> {
        let (is_negative, magnitude) = self.to_wide()?;
        i128::try_from(magnitude).ok().map(|n| if is_negative { -n } else { n })
    }

    pub fn is_odd(self) -> bool {
        limbs::word_at(&self.magnitude(), 0) & 1 == 1
    }

    /// How it compares with zero.
    #[inline]
    pub fn sign(self) -> Ordering {
        if self.is_negative() { Ordering::Less } else { (self != Integer::ZERO).cmp(&false) }
    }

    pub fn compare(self, other: Integer) -> Ordering {
        if let Some((a, b)) = self.fixnums(other) {
            return a.cmp(&b);
        }
        self.sign().cmp(&other.sign()).then_with(|| {
            let order = limbs::compare(&self.magnitude(), &other.magnitude());
            if self.is_negative() { order.reverse() } else { order }
        })
    }

    pub fn to_f64(self) -> f64 {
        if let Some(n) = self.as_fixnum() {
            return n as f64;
        }
        let size = float::compose(&self.magnitude(), 0, false);
        if self.is_negative() { -size } else { size }
    }

    pub fn negate(self, cx: &mut Cx) -> Integer {
        if let Some(n) = self.as_fixnum() {
            return Integer::new(cx, -n);
        }
        Integer::from_limbs(cx, !self.is_negative(), &self.magnitude())
    }

    pub fn abs(self, cx: &mut Cx) -> Integer {
        if self.is_negative() { self.negate(cx) } else { self }
    }

    #[inline]
    pub fn add(self, cx: &mut Cx, other: Integer) -> Integer {
        match self.fixnums(other) {
            Some((a, b)) => Integer::new(cx, a + b),
            None => self.add_signed(cx, other.is_negative(), &other.magnitude()),
        }
    }

    pub fn subtract(self, cx: &mut Cx, other: Integer) -> Integer {
        match self.fixnums(other) {
            Some((a, b)) => Integer::new(cx, a - b),
            None => self.add_signed(cx, !other.is_negative(), &other.magnitude()),
        }
    }

    #[inline(never)]
    fn add_signed(self, cx: &mut Cx, negative: bool, other: &[u64]) -> Integer {
        let own = &*self.magnitude();
        let length = own.len().max(other.len());
        if self.is_negative() == negative {
            return Integer::build(cx, negative, length + 1, |sum| {
                limbs::add_into(sum, own, other)
            });
        }
        let (negative, large, small) = match limbs::compare(own, other) {
            Ordering::Less => (negative, other, own),
            _ => (!negative, own, other),
        };
        Integer::build(cx, negative, length, |rest| limbs::subtract_into(rest, large, small))
    }

    #[inline]
    pub fn multiply(self, cx: &mut Cx, other: Integer) -> Option<Integer> {
        self.0.fixnum_mul(other.0).map(Integer).or_else(|| self.multiply_long(cx, other))
    }

    #[inline(never)]
    fn multiply_long(self, cx: &mut Cx, other: Integer) -> Option<Integer> {
        let negative = self.is_negative() != other.is_negative();
        Some(match (&*self.magnitude(), &*other.magnitude()) {
            (&[a], &[b]) => {
                let product = u128::from(a) * u128::from(b);
                Integer::from_limbs(cx, negative, &[product as u64, (product >> 64) as u64])
            }
            _ if other == Integer::ONE => self,
            (a, b) => {
                Integer::reserve(cx, limbs::bit_length(a) + limbs::bit_length(b))?;
                Integer::build(cx, negative, a.len() + b.len(), |it| limbs::multiply_into(it, a, b))
            }
        })
    }

    /// The quotient rounded towards zero, and the remainder; `divisor` is not zero.
    #[inline]
    fn truncate(self, cx: &mut Cx, divisor: Integer) -> (Integer, Integer) {
        match self.fixnums(divisor) {
            Some((a, b)) => (Integer::new(cx, a / b), Integer(Value::fixnum(a % b))),
            None => self.truncate_long(cx, divisor),
        }
    }

    #[inline(never)]
    fn truncate_long(self, cx: &mut Cx, divisor: Integer) -> (Integer, Integer) {
        let (a, b) = (&*self.magnitude(), &*divisor.magnitude());
        let (mut scratch, length) = (Scratch::default(), limbs::quotient_length(a, b));
        let (quotient, remainder) = scratch.zeros(length + b.len()).split_at_mut(length);
        limbs::divide_into(quotient, remainder, a, b);
        (
            Integer::from_limbs(cx, self.is_negative() != divisor.is_negative(), quotient),
            Integer::from_limbs(cx, self.is_negative(), remainder),
        )
    }

    /// The quotient by one of its divisors.
    #[inline]
    pub fn cancel(self, cx: &mut Cx, factor: Integer) -> Integer {
        if factor == Integer::ONE { self } else { self.truncate(cx, factor).0 }
    }

    /// The quotient and the remainder; `divisor` is not zero.
    pub fn divide(self, cx: &mut Cx, divisor: Integer, rounding: Rounding) -> (Integer, Integer) {
        let (quotient, remainder) = self.truncate(cx, divisor);
        if remainder == Integer::ZERO {
            return (quotient, remainder);
        }
        let negative = self.is_negative() != divisor.is_negative();
        let mut passes_half = |on_tie: bool| {
            let twice = remainder.add(cx, remainder);
            let order = limbs::compare(&twice.magnitude(), &divisor.magnitude());
            order.is_gt() || order.is_eq() && on_tie
        };
        let away_from_zero = match rounding {
            Rounding::Floor => negative,
            Rounding::Ceiling => !negative,
            Rounding::Truncate => false,
            Rounding::Even => passes_half(quotient.is_odd()),
            Rounding::Euclid => remainder.is_negative(),
            Rounding::Centre => passes_half(!remainder.is_negative()),
        };
        match (away_from_zero, negative) {
            (false, _) => (quotient, remainder),
            (true, false) => (quotient.add(cx, Integer::ONE), remainder.subtract(cx, divisor)),
            (true, true) => (quotient.subtract(cx, Integer::ONE), remainder.add(cx, divisor)),
        }
    }

    pub fn gcd(self, cx: &mut Cx, other: Integer) -> Integer {
        if self == Integer::ONE || other == Integer::ONE {
            Integer::ONE
        } else if let Some((a, b)) = self.fixnums(other) {
            Integer::new(cx, limbs::gcd_of_words(a.unsigned_abs(), b.unsigned_abs()) as i64)
        } else {
            Integer::from_limbs(cx, false, &limbs::gcd(&self.magnitude(), &other.magnitude()))
        }
    }

    pub fn lcm(self, cx: &mut Cx, other: Integer) -> Option<Integer> {
        if self == Integer::ZERO {
            return Some(self);
        }
        let common = self.gcd(cx, other);
        Some(self.cancel(cx, common).multiply(cx, other)?.abs(cx))
    }

    /// The square root of the magnitude, rounded down, and what is left over.
    pub fn square_root(self, cx: &mut Cx) -> (Integer, Integer) {
        if let Some(n) = self.as_fixnum().map(i64::abs) {
            let root = n.isqrt();
            return (Integer::new(cx, root), Integer::new(cx, n - root * root));
        }
        let (root, rest) = limbs::square_root(&self.magnitude());
        (Integer::from_limbs(cx, false, &root), Integer::from_limbs(cx, false, &rest))
    }
}
