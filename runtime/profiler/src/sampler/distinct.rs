//! A set of calls that never allocates, and is emptied in one step.

use crate::samples::Call;

pub struct Distinct {
    /// An open table. An entry of an earlier round is vacant.
    entries: Box<[(u64, Call)]>,
    round: u64,
}

impl Distinct {
    /// It must never be given more than `most` different calls in a round.
    pub fn new(most: usize) -> Distinct {
        let entries = vec![(0, Call::default()); (2 * most).next_power_of_two()];
        Distinct { entries: entries.into(), round: 1 }
    }

    pub fn clear(&mut self) {
        self.round += 1;
    }

    /// Whether `call` is new.
    pub fn insert(&mut self, call: Call) -> bool {
        let key = call.address.wrapping_add(call.site.map_or(0, |(_, number)| number));
        let mut index = (key.wrapping_mul(0x9e37_79b9) >> 16) as usize;
        loop {
            index = (index + 1) & (self.entries.len() - 1);
            let entry = &mut self.entries[index];
            if entry.0 != self.round {
                *entry = (self.round, call);
                return true;
            } else if entry.1 == call {
                return false;
            }
        }
    }
}
