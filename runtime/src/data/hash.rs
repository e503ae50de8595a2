//! Hash functions that agree with `eqv?` and `equal?`. None here depends on an address, so their
//! results outlast a collection.

use std::cell::Cell;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::value::Value;

/// How many objects `of_structure` may visit, and so how deep it may go.
const FUEL: usize = 256;

/// Adds `word` to `hash`, so that each bit of either can change each bit of the result.
#[inline(always)]
pub fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash.rotate_left(5) ^ word) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

#[inline]
pub fn of_name(name: &str) -> u64 {
    FxBuildHasher.hash_one(name)
}

pub fn of_text(text: &[Cell<char>]) -> u64 {
    let pack = |word, c: &Cell<char>| word << 21 | u64::from(c.get());
    let words = text.chunks(3).map(|chars| chars.iter().fold(0, pack));
    words.fold(text.len() as u64, mix)
}

/// The hash of `value`, if it is a number.
pub fn of_number(value: Value) -> Option<u64> {
    let of_parts = |a, b| Some(mix(of_number(a)?, of_number(b)?));
    if value.is_fixnum() {
        Some(mix(0, value.bits()))
    } else if let Some(x) = value.as_flonum() {
        Some(mix(1, if x.is_nan() { 0 } else { x.to_bits() }))
    } else if let Some(n) = value.as_bignum() {
        Some(n.limbs().iter().copied().fold(n.is_negative().into(), mix))
    } else if let Some(q) = value.as_ratio() {
        of_parts(q.numerator(), q.denominator())
    } else {
        value.as_complex().and_then(|z| of_parts(z.real(), z.imaginary()))
    }
}

/// Hashes the first objects of the value's unfolding: it ends on a cycle, and cannot see sharing.
pub fn of_structure(value: Value) -> u64 {
    let mut walk = Walk { hash: 0, fuel: FUEL };
    walk.visit(value);
    walk.hash
}

struct Walk {
    hash: u64,
    fuel: usize,
}

impl Walk {
    fn visit(&mut self, value: Value) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        self.hash = mix(self.hash, of_surface(value));
        if let Some(pair) = value.as_pair() {
            self.visit(pair.car())?;
            self.visit(pair.cdr())
        } else if let Some(vector) = value.as_vector() {
            vector.iter().try_for_each(|element| self.visit(element))
        } else if let Some(container) = value.as_box() {
            self.visit(container.contents())
        } else {
            Some(())
        }
    }
}

/// The hash of an object without its parts. Those that only `eq?` tells apart hash by their type.
fn of_surface(value: Value) -> u64 {
    if !value.is_pointer() {
        value.bits()
    } else if value.as_pair().is_some() {
        2
    } else if let Some(vector) = value.as_vector() {
        mix(3, vector.len() as u64)
    } else if let Some(symbol) = value.as_symbol() {
        of_name(symbol.name())
    } else if let Some(text) = value.as_text() {
        of_text(text.cells())
    } else if let Some(bytes) = value.as_bytevector() {
        bytes.iter().map(u64::from).fold(bytes.len() as u64, mix)
    } else if let Some(record) = value.as_record() {
        of_name(record.record_type().name_text())
    } else {
        of_number(value).unwrap_or(4)
    }
}
