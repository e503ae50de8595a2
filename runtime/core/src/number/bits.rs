//! Exact integers as strings of bits: two's complement, with the sign repeated for ever.

use super::scratch::Scratch;
use super::{Integer, limbs};
use crate::machine::Cx;

/// Negates a number in two's complement.
fn negate_words(words: &mut [u64]) {
    let mut carry = true;
    for word in words {
        (*word, carry) = (!*word).overflowing_add(carry.into());
    }
}

impl Integer {
    /// Its lowest `count` words.
    pub fn to_words(self, count: usize) -> Vec<u64> {
        let mut words = vec![0; count];
        self.fill_words(&mut words);
        words
    }

    /// `words` holds zeros.
    #[inline]
    fn fill_words(self, words: &mut [u64]) {
        words.iter_mut().zip(&*self.magnitude()).for_each(|(word, &limb)| *word = limb);
        if self.is_negative() {
            negate_words(words);
        }
    }

    /// The integer whose sign is the top bit of the last word.
    pub fn from_words(cx: &mut Cx, words: &mut [u64]) -> Integer {
        let negative = words.last().is_some_and(|&top| (top as i64) < 0);
        if negative {
            negate_words(words);
        }
        Integer::from_limbs(cx, negative, words)
    }

    /// Applies `operation`, which is commutative and treats all bits alike, to each word of the two.
    #[inline]
    pub fn combine_bits(
        self,
        cx: &mut Cx,
        other: Integer,
        operation: impl Fn(u64, u64) -> u64,
    ) -> Integer {
        if !self.is_negative() && !other.is_negative() {
            let (a, b) = (&*self.magnitude(), &*other.magnitude());
            let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
            let length = if operation(0, u64::MAX) == 0 { short.len() } else { long.len() };
            return Integer::build(cx, false, length, |words| {
                for (index, (word, &limb)) in words.iter_mut().zip(long).enumerate() {
                    *word = operation(limb, short.get(index).copied().unwrap_or(0));
                }
            });
        }
        // Past the end of an operand whose sign decides the result, as a mask's does, nothing changes.
        let decides = |n: &Integer| {
            let sign = if n.is_negative() { u64::MAX } else { 0 };
            operation(sign, 0) == operation(sign, u64::MAX)
        };
        let length = |n: Integer| n.magnitude().len();
        let deciding = [self, other].into_iter().filter(decides).map(length).min();
        let count = deciding.unwrap_or(length(self).max(length(other))) + 1;
        let mut scratch = Scratch::default();
        let (words, operands) = scratch.zeros(2 * count).split_at_mut(count);
        self.fill_words(words);
        other.fill_words(operands);
        for (word, operand) in words.iter_mut().zip(operands) {
            *word = operation(*word, *operand);
        }
        Integer::from_words(cx, words)
    }

    pub fn shift_left(self, cx: &mut Cx, count: u64) -> Option<Integer> {
        if self == Integer::ZERO {
            return Some(self);
        }
        Integer::reserve(cx, self.bit_length().saturating_add(count))?;
        let own = &*self.magnitude();
        let shift = |shifted: &mut [u64]| limbs::shift_left_into(shifted, own, count);
        Some(Integer::build(cx, self.is_negative(), limbs::shifted_length(own, count), shift))
    }

    /// Rounds down.
    pub fn shift_right(self, cx: &mut Cx, count: u64) -> Integer {
        let length = self.bit_length().saturating_sub(count).div_ceil(64) as usize;
        let shift =
            |shifted: &mut [u64]| limbs::shift_right_into(shifted, &self.magnitude(), count);
        let truncated = Integer::build(cx, self.is_negative(), length, shift);
        let is_above = self.is_negative() && self.lowest_one() < Some(count);
        if is_above { truncated.subtract(cx, Integer::ONE) } else { truncated }
    }

    /// The `width` bits from `start` on, in time that does not depend on how many others it has.
    pub fn field(self, cx: &mut Cx, start: u64, width: u64) -> Option<Integer> {
        let start = start.min(self.bit_length());
        let width = if self.is_negative() { width } else { width.min(self.bit_length() - start) };
        Integer::reserve(cx, width)?;
        let magnitude = self.magnitude();
        let word = |index| limbs::word_at(&magnitude, start + 64 * index);
        let mut words: Vec<u64> = (0..=width / 64).map(word).collect();
        if self.is_negative() {
            // Negation flips the bits above the lowest one.
            if self.lowest_one() < Some(start) {
                words.iter_mut().for_each(|word| *word = !*word);
            } else {
                negate_words(&mut words);
            }
        }
        words[(width / 64) as usize] &= (1 << (width % 64)) - 1;
        Some(Integer::from_limbs(cx, false, &words))
    }

    /// The index of its lowest bit that is set.
    pub fn lowest_one(self) -> Option<u64> {
        (self != Integer::ZERO).then(|| limbs::trailing_zeros(&self.magnitude()))
    }

    pub fn bit(self, index: u64) -> bool {
        let in_magnitude =
            index < self.bit_length() && limbs::word_at(&self.magnitude(), index) & 1 == 1;
        // Negation flips the bits above the lowest one.
        in_magnitude != (self.is_negative() && self.lowest_one() < Some(index))
    }

    pub(super) fn modulo_four(self) -> i64 {
        i64::from(self.bit(0)) + 2 * i64::from(self.bit(1))
    }

    /// How many bits it has below those that repeat the sign.
    pub fn width(self) -> u64 {
        let length = self.bit_length();
        length - u64::from(self.is_negative() && self.lowest_one() == Some(length - 1))
    }

    /// How many of its bits differ from the sign.
    pub fn population(self) -> u64 {
        let ones: u64 = self.magnitude().iter().map(|limb| u64::from(limb.count_ones())).sum();
        match self.lowest_one() {
            Some(zeros) if self.is_negative() => ones - 1 + zeros,
            _ => ones,
        }
    }
}
