//! Hash functions that agree with `eqv?` and `equal?`. None here depends on an address, so their
//! results outlast a collection.

use std::cell::Cell;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::value::{Record, Value};

/// How many objects `of_structure` may visit, and so how deep it may go.
const FUEL: usize = 256;

/// 2⁶⁴ over the golden ratio.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// Adds `word` to `hash`, so that each bit of either can change each bit of the result.
#[inline(always)]
pub fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash.rotate_left(5) ^ word) * u128::from(GOLDEN);
    product as u64 ^ (product >> 64) as u64
}

#[inline]
pub fn of_name(name: &str) -> u64 {
    FxBuildHasher.hash_one(name)
}

/// Takes four characters to a multiplication. The last four may overlap those before.
#[inline]
pub fn of_text(text: &[Cell<char>]) -> u64 {
    let pair = |a: &Cell<char>, b: &Cell<char>| u64::from(a.get()) | u64::from(b.get()) << 32;
    let add = |hash: u64, [a, b, c, d]: &[Cell<char>; 4]| {
        let (left, right) = (hash ^ pair(a, b), pair(c, d) ^ GOLDEN);
        let product = u128::from(left) * u128::from(right);
        (product as u64 ^ (product >> 64) as u64).wrapping_add(left)
    };
    let seed = (text.len() as u64).wrapping_mul(GOLDEN);
    match (text.last_chunk(), text) {
        (Some(last), [all_but_one @ .., _]) => {
            add(all_but_one.as_chunks().0.iter().fold(seed, add), last)
        }
        _ => mix(seed, text.iter().fold(0, |word, c| word << 21 | u64::from(c.get()))),
    }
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
#[inline]
pub fn of_structure(value: Value) -> u64 {
    if let Some(text) = value.as_text() {
        return of_text(text.cells());
    }
    let mut walk = Walk { hash: 0, fuel: FUEL };
    walk.visit(value);
    walk.hash
}

struct Walk {
    hash: u64,
    fuel: usize,
}

impl Walk {
    fn visit(&mut self, mut value: Value) -> Option<()> {
        while let Some(pair) = value.as_pair() {
            self.add(PAIR)?;
            match pair.car() {
                part if part.is_pointer() => self.visit(part)?,
                atom => self.add(of_immediate(atom))?,
            }
            value = pair.cdr();
        }
        if !value.is_pointer() {
            return self.add(of_immediate(value));
        }
        self.add(of_surface(value))?;
        if let Some(vector) = value.as_vector() {
            vector.iter().try_for_each(|element| self.visit(element))
        } else if let Some(mut fields) = value.as_record().and_then(Record::compared_fields) {
            fields.try_for_each(|field| self.visit(field))
        } else {
            value.as_box().map_or(Some(()), |container| self.visit(container.contents()))
        }
    }

    #[inline(always)]
    fn add(&mut self, word: u64) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        self.hash = mix(self.hash, word);
        Some(())
    }
}

const PAIR: u64 = 2;
const NAN: u64 = 5;

#[inline(always)]
fn of_immediate(value: Value) -> u64 {
    if value.is_nan() { NAN } else { value.bits() }
}

/// The hash of an object without its parts. Those that only `eq?` tells apart hash by their type.
fn of_surface(value: Value) -> u64 {
    if let Some(vector) = value.as_vector() {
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
