//! When the old generation is collected.

/// How many times its own size may be allocated, at first, before an old generation that is not
/// growing is collected all the same.
const PATIENCE: usize = 8;

/// A heap may grow by as much as its live data, up to this, and beyond that by two thirds of it.
const GENEROUS_GROWTH: usize = 128 << 20;

/// All sizes are in bytes.
pub(super) struct Schedule {
    /// The least that the old generation may grow between major collections.
    least_growth: usize,
    /// The size of the old generation past which the next collection is a major one.
    pub threshold: usize,
    /// What has gone through the nursery since the last major collection.
    allocated: usize,
    patience: usize,
    /// Whether the program has asked for a major collection.
    pub is_major_requested: bool,
}

impl Schedule {
    pub fn new(least_growth: usize, capacity: Option<usize>) -> Schedule {
        let threshold = least_growth.min(capacity.unwrap_or(usize::MAX));
        Schedule {
            least_growth,
            threshold,
            allocated: 0,
            patience: PATIENCE,
            is_major_requested: false,
        }
    }

    pub fn is_outgrown_by(&self, old: usize) -> bool {
        old > self.threshold
    }

    /// Whether the collection that is about to empty `nursery` should be a major one. Without the
    /// last reason, a program that had dropped a large structure would keep its memory for good.
    pub fn is_major_due(&mut self, nursery: usize, old: usize) -> bool {
        self.allocated = self.allocated.saturating_add(nursery);
        std::mem::take(&mut self.is_major_requested)
            || self.is_outgrown_by(old)
            || (old > self.least_growth && self.allocated / self.patience > old)
    }

    /// Takes note of a major collection that left `live` of `before`.
    pub fn plan_next(&mut self, before: usize, live: usize, capacity: usize) {
        if live < before / 2 {
            self.patience = PATIENCE;
        } else if !self.is_outgrown_by(before) {
            // It was for nothing, so a large and steady heap is marked ever more rarely.
            self.patience = self.patience.saturating_mul(4);
        }
        // Growth in proportion keeps the work of collecting in proportion to that of allocating.
        let growth = live.min(GENEROUS_GROWTH).max(live / 3 * 2);
        let room = capacity.saturating_sub(live).max(capacity / 8);
        self.threshold = live + growth.max(self.least_growth).min(room);
        self.allocated = 0;
    }
}
