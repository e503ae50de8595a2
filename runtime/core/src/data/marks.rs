//! Marks, which make identifiers and gensyms distinct.

use std::fmt;

/// Marks are 64-bit hashes, so that units expanded apart never make the same one.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Mark(pub u64);

impl Mark {
    /// Put on a transformer's input, to tell it from what the transformer introduces.
    pub const INPUT: Mark = Mark(0);
}

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

/// Where new marks come from. Each unit's expansion has its own; the default is that of a run.
#[derive(Default)]
pub struct MarkSupply {
    seed: u64,
    serial: u64,
}

impl MarkSupply {
    pub fn new(seed: u64) -> MarkSupply {
        MarkSupply { seed, serial: 0 }
    }

    pub fn fresh(&mut self) -> Mark {
        self.serial += 1;
        Mark(mix(self.seed, self.serial))
    }
}

#[inline]
pub fn mix(a: u64, b: u64) -> u64 {
    let scramble = |x: u64| {
        let product = u128::from(x ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    scramble(scramble(a).wrapping_add(b))
}
