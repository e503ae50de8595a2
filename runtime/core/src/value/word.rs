//! The tagged word.
//!
//! | low bits | meaning |
//! |---|---|
//! | `1` | fixnum, 63 bits |
//! | `010` | flonum with a common exponent, rotated so that the exponent makes the tag |
//! | `0110` | character or constant |
//! | `1110` | object header; never a value |
//! | `00` | pointer to 16-aligned memory; see [`Tag`] |
//!
//! A word is 64 bits on every target, so generated code is the same for all. Zero is no value, which
//! lets `Option<Value>` travel in one register: LLVM makes tail calls into jumps only then.
#![allow(unsafe_code)]

use std::fmt;
use std::num::NonZeroU64;

/// The size of a value in bytes.
pub const WORD: usize = 8;
/// Stands in the first word of an object that the collector has moved.
pub const FORWARDED: u64 = 0x66;

const TAG_MASK: u64 = 0xf;
const CHAR_TAG: u64 = 0x76;
const FLONUM_TAG: u64 = 0b010;
/// Added to a float's bits, it turns zero, the infinities, NaN and all magnitudes from 2^-63 to
/// 2^65 into bits whose rotation ends in the flonum tag.
const FLONUM_BIAS: u64 = (1 + 2 * FLONUM_TAG) << 58;

/// What a pointer points to. All but pairs begin with a header.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Tag {
    Pair = 0b0000,
    Vector = 0b0100,
    Closure = 0b1000,
    Other = 0b1100,
}

/// Any Scheme value. `==` is `eq?`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(NonZeroU64);

impl Value {
    pub const FALSE: Value = Value::immediate(0x06);
    pub const TRUE: Value = Value::immediate(0x16);
    pub const NULL: Value = Value::immediate(0x26);
    pub const UNSPECIFIED: Value = Value::immediate(0x36);
    pub const EOF: Value = Value::immediate(0x46);
    /// What a variable holds before its definition has run. Programs never see it.
    pub const UNDEFINED: Value = Value::immediate(0x56);
    /// `#!bwp`: what a weak reference holds once the collector has taken its object.
    pub const BROKEN: Value = Value::immediate(0x86);

    pub const FIXNUM_MIN: i64 = i64::MIN >> 1;
    pub const FIXNUM_MAX: i64 = i64::MAX >> 1;

    #[inline(always)]
    const fn immediate(bits: u64) -> Value {
        // SAFETY: every caller in this file sets a tag bit.
        Value(unsafe { NonZeroU64::new_unchecked(bits) })
    }

    /// # Safety
    /// `address` is that of an initialised object of the sort that `tag` names.
    #[inline(always)]
    pub(crate) unsafe fn pointer(address: *const u64, tag: Tag) -> Value {
        // SAFETY: no object is at address zero.
        Value(unsafe { NonZeroU64::new_unchecked(address.expose_provenance() as u64 + tag as u64) })
    }

    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0.get()
    }

    /// The value with these bits, if they are those of a value that needs no heap.
    pub fn from_immediate_bits(bits: u64) -> Option<Value> {
        let value = Value(NonZeroU64::new(bits)?);
        let is_char = bits & 0xff == CHAR_TAG
            && u32::try_from(bits >> 8).is_ok_and(|code| char::from_u32(code).is_some());
        let is_constant = bits & TAG_MASK == 0x6 && bits < FORWARDED || value == Value::BROKEN;
        let is_number = value.is_fixnum() || value.as_immediate_flonum().is_some();
        (is_char || is_constant || is_number).then_some(value)
    }

    #[inline(always)]
    pub const fn is_pointer(self) -> bool {
        self.bits() & 0b11 == 0
    }

    #[inline(always)]
    pub(crate) const fn has_tag(self, tag: Tag) -> bool {
        self.bits() & TAG_MASK == tag as u64
    }

    /// Where a pointer of any tag points.
    #[inline(always)]
    pub(crate) fn address(self) -> *mut u64 {
        std::ptr::with_exposed_provenance_mut((self.bits() & !TAG_MASK) as usize)
    }

    /// Where a pointer known to have `tag` points. The subtraction folds into the load after it.
    #[inline(always)]
    pub(crate) fn untag(self, tag: Tag) -> *mut u64 {
        std::ptr::with_exposed_provenance_mut::<u8>(self.bits() as usize)
            .wrapping_sub(tag as usize)
            .cast()
    }

    /// The same pointer, after its object moved to `address`.
    ///
    /// # Safety
    /// `address` holds a copy of the object.
    #[inline(always)]
    pub(crate) unsafe fn moved_to(self, address: *mut u64) -> Value {
        let bits = address.expose_provenance() as u64 | self.bits() & TAG_MASK;
        // SAFETY: no object is at address zero.
        Value(unsafe { NonZeroU64::new_unchecked(bits) })
    }

    #[inline(always)]
    pub const fn boolean(truth: bool) -> Value {
        if truth { Value::TRUE } else { Value::FALSE }
    }

    /// Whether this counts as true in a test: all but `#f` does.
    #[inline(always)]
    pub const fn is_true(self) -> bool {
        self.bits() != Value::FALSE.bits()
    }

    #[inline(always)]
    pub fn as_boolean(self) -> Option<bool> {
        (self == Value::TRUE || self == Value::FALSE).then_some(self.is_true())
    }

    #[inline(always)]
    pub const fn char(c: char) -> Value {
        Value::immediate((c as u64) << 8 | CHAR_TAG)
    }

    #[inline(always)]
    pub fn as_char(self) -> Option<char> {
        // SAFETY: a word with this tag was made from a `char`, or checked to hold one.
        (self.bits() & 0xff == CHAR_TAG)
            .then(|| unsafe { char::from_u32_unchecked((self.bits() >> 8) as u32) })
    }

    /// For a value that the compiler knows to be a character.
    #[inline(always)]
    pub(crate) fn assume_char(self) -> char {
        debug_assert!(self.as_char().is_some());
        // SAFETY: the word was made from a `char`.
        unsafe { char::from_u32_unchecked((self.bits() >> 8) as u32) }
    }

    /// A fixnum, for an `n` known to be in range; any other loses its top bit.
    #[inline(always)]
    pub const fn fixnum(n: i64) -> Value {
        Value::immediate((n as u64) << 1 | 1)
    }

    #[inline(always)]
    pub fn try_fixnum(n: i64) -> Option<Value> {
        (Value::FIXNUM_MIN..=Value::FIXNUM_MAX).contains(&n).then_some(Value::fixnum(n))
    }

    #[inline(always)]
    pub const fn is_fixnum(self) -> bool {
        self.bits() & 1 == 1
    }

    #[inline(always)]
    pub fn as_fixnum(self) -> Option<i64> {
        self.is_fixnum().then_some(self.bits() as i64 >> 1)
    }

    /// The tagged words of two fixnums. They compare as the numbers do.
    #[inline(always)]
    pub fn fixnum_words(self, other: Value) -> Option<(i64, i64)> {
        (self.is_fixnum() && other.is_fixnum()).then_some((self.bits() as i64, other.bits() as i64))
    }

    /// The fixnum with this word, which is odd.
    #[inline(always)]
    pub(crate) fn from_fixnum_word(word: i64) -> Value {
        debug_assert!(word & 1 == 1);
        Value::immediate(word as u64)
    }

    /// The sum, if it and both terms are fixnums.
    #[inline(always)]
    pub fn fixnum_add(self, other: Value) -> Option<Value> {
        let (a, b) = self.fixnum_words(other)?;
        a.checked_add(b.wrapping_sub(1)).map(|word| Value::from_fixnum_word(word | 1))
    }

    #[inline(always)]
    pub fn fixnum_sub(self, other: Value) -> Option<Value> {
        let (a, b) = self.fixnum_words(other)?;
        a.checked_sub(b.wrapping_sub(1)).map(|word| Value::from_fixnum_word(word | 1))
    }

    #[inline(always)]
    pub fn fixnum_mul(self, other: Value) -> Option<Value> {
        let (a, b) = self.fixnum_words(other)?;
        a.wrapping_sub(1).checked_mul(b >> 1).map(|word| Value::from_fixnum_word(word | 1))
    }

    /// A flonum that needs no heap, if `x` has one of the common exponents.
    #[inline(always)]
    pub fn immediate_flonum(x: f64) -> Option<Value> {
        let bits = x.to_bits().wrapping_add(FLONUM_BIAS).rotate_left(5);
        (bits & 0b111 == FLONUM_TAG).then(|| Value::immediate(bits))
    }

    #[inline(always)]
    pub fn as_immediate_flonum(self) -> Option<f64> {
        (self.bits() & 0b111 == FLONUM_TAG)
            .then(|| f64::from_bits(self.bits().rotate_right(5).wrapping_sub(FLONUM_BIAS)))
    }

    /// Whether it is a NaN, all of which are immediate. Their bits depend on the processor and on
    /// what LLVM has folded, so `eqv?` and the hash functions must not look at them.
    #[inline(always)]
    pub fn is_nan(self) -> bool {
        self.as_immediate_flonum().is_some_and(f64::is_nan)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Value({:#x})", self.bits())
    }
}

#[cfg(test)]
mod tests {
    use super::Value;

    #[test]
    fn common_flonums_need_no_heap_and_keep_their_bits() {
        for x in [0.0, -0.0, 1.0, -2.5, 1.1e-19, 3.6e19, f64::INFINITY, f64::NAN] {
            let back = Value::immediate_flonum(x).and_then(Value::as_immediate_flonum);
            assert_eq!(back.map(f64::to_bits), Some(x.to_bits()));
        }
        assert_eq!(Value::immediate_flonum(1e100), None);
    }

    #[test]
    fn fixnum_arithmetic_refuses_to_wrap() {
        let [min, max, one, minus_one] =
            [Value::FIXNUM_MIN, Value::FIXNUM_MAX, 1, -1].map(Value::fixnum);
        assert_eq!(max.fixnum_add(one), None);
        assert_eq!(min.fixnum_sub(one), None);
        assert_eq!(min.fixnum_mul(minus_one), None);
        assert_eq!(min.fixnum_add(max), Some(minus_one));
        assert_eq!(max.fixnum_mul(minus_one), min.fixnum_add(one));
    }

    #[test]
    fn bits_from_outside_cannot_forge_a_pointer() {
        for bits in [0, 0x1000, 0x100c, 0x0e, 0x66, 0xd800 << 8 | 0x76] {
            assert_eq!(Value::from_immediate_bits(bits), None);
        }
        assert_eq!(Value::from_immediate_bits(Value::char('λ').bits()), Some(Value::char('λ')));
    }
}
