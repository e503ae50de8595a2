//! A walk along a list that ends even if the list does not.

use crate::hint::unlikely;
use crate::value::{Pair, Value};

/// The pairs of a chain. In a cycle it stops some time after it has given each pair once.
pub struct Spine {
    rest: Value,
    /// Brent's method: a cycle comes back to the pair that was noted at the last checkpoint.
    noted: Value,
    steps: usize,
    checkpoint: usize,
}

impl Spine {
    /// Most lists end before this, so the branch that notes a pair is well predicted.
    const FIRST_CHECKPOINT: usize = 256;

    #[inline(always)]
    pub fn of(list: Value) -> Spine {
        Spine { rest: list, noted: Value::NULL, steps: 0, checkpoint: Spine::FIRST_CHECKPOINT }
    }

    /// Walks to the end, and gives the number of all its steps.
    #[inline(always)]
    pub fn exhaust(&mut self) -> usize {
        while self.next().is_some() {}
        self.steps
    }

    /// What has not been walked. After the last pair, it is `()` for a proper list, and a pair for
    /// a circular one.
    #[inline(always)]
    pub fn rest(&self) -> Value {
        self.rest
    }
}

impl Iterator for Spine {
    type Item = Pair;

    #[inline(always)]
    fn next(&mut self) -> Option<Pair> {
        let pair = self.rest.as_pair().filter(|pair| pair.value() != self.noted)?;
        self.steps += 1;
        if self.steps == self.checkpoint {
            unlikely();
            (self.noted, self.checkpoint) = (self.rest, 2 * self.checkpoint);
        }
        self.rest = pair.cdr();
        Some(pair)
    }
}
