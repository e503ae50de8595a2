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

    /// Applies `operation`, which treats all bits alike, to each word of the two.
    pub fn combine_bits(
        self,
        cx: &mut Cx,
        other: Integer,
        operation: fn(u64, u64) -> u64,
    ) -> Integer {
        let count = self.magnitude().len().max(other.magnitude().len()) + 1;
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
