//! The heads of a hashtable's chains, in a bytevector, which the collector need not scan.
//!
//! There is a prime number of them, so hashes at any regular spacing spread evenly.

use std::cell::Cell;

use crate::machine::Cx;
use crate::value::{Bytevector, Value};

const LEAST_CAPACITY: usize = 8;

/// The number of buckets for each capacity, which doubles. Each is far from a power of two.
const PRIMES: [u32; 27] = [
    13, 29, 53, 103, 211, 419, 829, 1657, 3313, 6637, 13259, 26513, 53047, 106087, 212081, 424157,
    848297, 1696601, 3393197, 6786391, 13572787, 27145541, 54291077, 108582151, 217164289,
    434328589, 868657157,
];

/// A head is four bytes. Before them is 2⁶⁴ over their number, rounded up.
#[derive(Clone, Copy)]
pub struct Buckets(Bytevector);

const RECIPROCAL: usize = size_of::<u64>();

/// The number of the first entry of a chain.
#[derive(Clone, Copy)]
pub struct Head(&'static [Cell<u8>; 4]);

impl Buckets {
    /// Empty ones, and how many entries they suit, which is `least_capacity` or more. It fails
    /// unless the heap has room for those entries too.
    pub fn new(cx: &mut Cx, least_capacity: usize, entry_size: usize) -> Option<(Buckets, usize)> {
        let capacity = least_capacity.max(LEAST_CAPACITY).next_power_of_two();
        let Some(&count) = PRIMES.get((capacity / LEAST_CAPACITY).ilog2() as usize) else {
            return cx.fail("the table cannot hold more entries", &[]);
        };
        cx.reserve(capacity, entry_size + 2 * size_of::<u32>())?;
        let bytes = Bytevector::from_fn(cx, RECIPROCAL + count as usize * size_of::<u32>(), |_| 0);
        let reciprocal = u64::MAX / u64::from(count) + 1;
        bytes.cells().iter().zip(reciprocal.to_ne_bytes()).for_each(|(cell, byte)| cell.set(byte));
        Some((Buckets(bytes), capacity))
    }

    #[inline(always)]
    pub fn of(value: Value) -> Option<Buckets> {
        value.as_bytevector().map(Buckets)
    }

    pub fn value(self) -> Value {
        self.0.value()
    }

    pub fn copy(self, cx: &mut Cx) -> Buckets {
        Buckets(Bytevector::concatenate(cx, &[self.0.cells()]))
    }

    /// Takes the remainder with two multiplications, by the method of Lemire, Kaser and Kurz.
    #[inline(always)]
    pub fn head(self, hash: u32) -> Head {
        let (reciprocal, heads) = self.0.cells().split_first_chunk().expect("`new` made it");
        let (heads, _) = heads.as_chunks();
        let fraction = u64::from_ne_bytes(read(reciprocal)).wrapping_mul(hash.into());
        Head(&heads[((u128::from(fraction) * heads.len() as u128) >> 64) as usize])
    }

    pub fn clear(self) {
        self.0.cells()[RECIPROCAL..].iter().for_each(|cell| cell.set(0));
    }
}

#[inline(always)]
fn read<const N: usize>(cells: &[Cell<u8>; N]) -> [u8; N] {
    std::array::from_fn(|index| cells[index].get())
}

impl Head {
    #[inline(always)]
    pub fn get(self) -> usize {
        u32::from_ne_bytes(read(self.0)) as usize
    }

    #[inline(always)]
    pub fn set(self, number: usize) {
        self.0.iter().zip((number as u32).to_ne_bytes()).for_each(|(cell, byte)| cell.set(byte));
    }
}
