//! What a collection does: a minor one always, and then a major one if that is due.
//!
//! It runs only when no native frame holds a value, so the roots are exact. The heap's invariant,
//! which `verify` checks, is that each pointer in a root or an object leads to a filled object, and
//! that each old cell which points into the nursery is remembered or yet to be scanned.

use std::ops::Range;
use std::sync::atomic::{Ordering, compiler_fence};

use super::{Heap, PAIR, pages};
use crate::platform;
use crate::value::{Header, Value, WORD};

/// Everything outside the heap that holds values. `visit` must see each place exactly once.
pub trait Roots {
    fn for_each(&mut self, visit: impl FnMut(&mut Value));
}

/// A collection under way, as weak references and guardians see it.
pub(super) trait Tracer {
    /// Keeps one more root alive, and all that it leads to. `observe` sees each value on the way, as
    /// it was before the collection.
    fn trace_from(&mut self, root: Value, observe: &mut dyn FnMut(Value));

    /// Where `value` is now, if it has been found to be alive.
    fn survivor(&self, value: Value) -> Option<Value>;
}

/// Why the program cannot go on with all its live data.
#[derive(PartialEq, Eq, Debug)]
pub enum Shortage {
    /// It is more than the heap's capacity.
    Limit,
    /// The system has no room for what the program may do with it.
    System,
}

/// The size of the object at `address`, and which of its words hold values.
///
/// # Safety
/// A filled object that has not been moved starts there.
#[inline(always)]
pub(super) unsafe fn shape(address: *const u64) -> (usize, Range<usize>) {
    // SAFETY: by the caller's promise.
    match Header::in_word(unsafe { *address }) {
        Some(header) => (header.size(), header.value_words()),
        None => (PAIR, 0..2),
    }
}

impl Heap {
    /// Empties eden, even if it reports a shortage, and collects the rest too if that is due.
    // A profile knows the collector by this function's symbol.
    #[inline(never)]
    pub fn collect(&mut self, roots: &mut impl Roots) -> Result<(), Shortage> {
        let (start, cpu_start, size) = (platform::uptime(), platform::thread_time(), self.size());
        if self.collections == 0 {
            // A program that ends before this need not look up its limits.
            self.schedule.threshold = self.capacity().min(self.schedule.threshold);
        }
        let is_major = self.schedule.is_major_due(self.young_size(), self.old_size())
            || (self.old.chunk_count() > self.checked_chunks && !self.has_headroom());
        if is_major && self.stress {
            self.verify(roots);
        }
        self.collections += 1;
        self.collect_young(roots, !is_major);
        if is_major {
            self.collect_old(roots);
        }
        self.old_after_collection = self.old.size();
        // Until this is false, a signal's handler leaves the heap alone.
        compiler_fence(Ordering::Release);
        self.wants_collection = false;
        self.external.note_collection();
        self.costs.reclaimed += size.saturating_sub(self.size()) as u64;
        self.costs.cpu_time += platform::thread_time() - cpu_start;
        self.costs.time += platform::uptime() - start;
        let has_refused = std::mem::take(&mut self.has_refused);
        if is_major && self.old_size() > self.capacity() && !has_refused {
            Err(Shortage::Limit)
        } else if is_major && !self.has_headroom() {
            Err(Shortage::System)
        } else {
            Ok(())
        }
    }

    fn collect_young(&mut self, roots: &mut impl Roots, may_age: bool) {
        // Where much survives, most of it will survive again, and would only be copied twice.
        let is_worthwhile = self.stress || self.last_survived <= self.nursery.size / 24;
        self.collect_nursery(roots, may_age && is_worthwhile);
        if self.stress {
            self.poison_nursery();
        }
        // That counts what was born old, such as the frames of a deep recursion.
        self.last_survived =
            self.old.size() - self.old_after_collection + self.nursery.survivors.len();
        let greatest = self.tuning.greatest_nursery.min(self.capacity() / 16);
        self.nursery.adapt(self.last_survived, greatest);
        (self.top, self.limit) = self.tuning.bounds(&self.nursery);
        self.remembered.shrink_to(self.tuning.remembered / WORD);
    }

    fn collect_old(&mut self, roots: &mut impl Roots) {
        let (before, footprint) = (self.old_size(), self.old.footprint());
        self.collect_old_generation(roots);
        self.last_major_collection = self.collections;
        // A program that is filling the old generation may soon need much of what it had again.
        let recent = if self.schedule.is_outgrown_by(before) { footprint } else { 0 };
        let capacity = self.capacity();
        self.schedule.plan_next(before, self.old_size(), capacity);
        let needed = self.schedule.threshold - self.large.size() - self.external.size();
        self.old.release_beyond(needed.max(recent / 8 * 7));
    }

    /// Whether the small objects could all be copied, with the margin to spare. A primitive such as
    /// `append` may do that, and cannot stop halfway.
    fn has_headroom(&mut self) -> bool {
        self.checked_chunks = self.old.chunk_count();
        let needed = self.old.size() + self.young_size() + self.margin();
        pages::is_obtainable(needed.saturating_sub(self.old.spare()))
    }
}
