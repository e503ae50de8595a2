//! The collector: Cheney's copying scan, of the nursery alone (minor) or of everything (major).
//!
//! It runs only when no native frame holds a value, so the roots are exact. The `unsafe` blocks rest
//! on the heap's invariant, which `verify` checks: each pointer in a root or an object leads to a
//! filled object, and each old cell that points into the nursery is remembered or yet to be scanned.

use std::ops::Range;
use std::ptr::with_exposed_provenance_mut;

use super::space::Space;
use super::{Heap, PAIR, pages};
use crate::platform;
use crate::value::{FORWARDED, Header, Tag, Value, WORD};

/// Everything outside the heap that holds values. `visit` must see each place exactly once.
pub(crate) trait Roots {
    fn for_each(&mut self, visit: impl FnMut(&mut Value));
}

/// Why the program cannot go on with all its live data.
#[derive(PartialEq, Eq, Debug)]
pub(crate) enum Shortage {
    /// It is more than the heap's capacity.
    Limit,
    /// The system has no room for a copy of it.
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
    /// Empties the nursery, even if it reports a shortage, and collects the rest too if that is due.
    pub fn collect(&mut self, roots: &mut impl Roots) -> Result<(), Shortage> {
        let (start, cpu_start, size) = (platform::uptime(), platform::thread_time(), self.size());
        if self.collections == 0 {
            // A program that ends before this need not look up its limits.
            self.schedule.threshold = self.capacity().min(self.schedule.threshold);
        }
        let is_due = self.schedule.is_major_due(self.top - self.nursery.start(), self.old_size())
            || (self.old.chunk_count() > self.checked_chunks && !self.has_headroom());
        let major = is_due && self.has_room_to_copy(roots);
        self.checked_chunks = self.old.chunk_count();
        self.collections += 1;
        if major {
            self.last_major_collection = self.collections;
            self.collect_everything(roots);
            self.checked_chunks = self.old.chunk_count();
        } else {
            self.collect_nursery(roots);
        }
        if self.stress {
            self.poison_nursery();
        }
        // Optimised code fills the list to its capacity before it asks for a collection.
        self.remembered.shrink_to(self.tuning.remembered / WORD);
        self.top = self.nursery.start();
        self.limit = self.nursery.end() - self.tuning.slack;
        self.wants_collection = false;
        self.external.note_collection();
        self.costs.reclaimed += size.saturating_sub(self.size()) as u64;
        self.costs.cpu_time += platform::thread_time() - cpu_start;
        self.costs.time += platform::uptime() - start;
        let has_refused = std::mem::take(&mut self.has_refused);
        if major && self.old_size() > self.capacity() && !has_refused {
            Err(Shortage::Limit)
        } else if is_due && !(major && self.has_headroom()) {
            Err(Shortage::System)
        } else {
            Ok(())
        }
    }

    /// Whether the small objects could all be copied, with the margin to spare. The collector may do
    /// that, and so may a primitive such as `append`, which cannot stop halfway either.
    fn has_headroom(&mut self) -> bool {
        let needed = self.small_size() + self.margin();
        self.has_room_for(needed)
    }

    /// A collection starts only if it will get the chunks that it needs.
    fn has_room_to_copy(&self, roots: &mut impl Roots) -> bool {
        self.has_room_for(Space::needed_for(self.small_size()))
            || self.has_room_for(Space::needed_for(self.live_size(roots)))
    }

    fn has_room_for(&self, bytes: usize) -> bool {
        pages::is_obtainable(bytes.saturating_sub(self.old.spare()))
    }

    fn small_size(&self) -> usize {
        self.old.size() + (self.top - self.nursery.start())
    }

    fn collect_nursery(&mut self, roots: &mut impl Roots) {
        let lifted = self.weak.lift(false);
        let mut copier = Copier::<false>::new(self);
        roots.for_each(|root| *root = copier.forward(*root));
        for cell in self.remembered.drain(..) {
            // SAFETY: old objects stay where they are until a major collection forgets these cells.
            let cell = unsafe { &*cell };
            cell.set(copier.forward(cell.get()));
        }
        copier.scan_all(&mut |_| ());
        self.weak.settle(&lifted, &mut self.guarded, &mut copier);
        self.foreigners.sweep(false, |value| copier.survivor(value));
        self.old = copier.to;
    }

    fn collect_everything(&mut self, roots: &mut impl Roots) {
        if self.stress {
            self.verify(roots);
        }
        self.remembered.clear();
        self.large.unscanned.clear();
        let lifted = self.weak.lift(true);
        let (before, footprint) = (self.old_size(), self.old.footprint());
        let evacuated = self.old.evacuate();
        let mut copier = Copier::<true>::new(self);
        roots.for_each(|root| *root = copier.forward(*root));
        copier.scan_all(&mut |_| ());
        self.weak.settle(&lifted, &mut self.guarded, &mut copier);
        self.foreigners.sweep(true, |value| copier.survivor(value));
        self.symbols.sweep(|value| copier.survivor(value));
        self.old = copier.to;
        self.large.sweep();

        // A program that is filling the old generation may soon need much of what it had again.
        let recent = if self.schedule.is_outgrown_by(before) { footprint } else { 0 };
        let capacity = self.capacity();
        self.schedule.plan_next(before, self.old_size(), capacity);
        // The next major collection will find that much in use, and need chunks to copy it to.
        let needed = self.schedule.threshold - self.large.size() - self.external.size();
        self.old.recycle(evacuated, needed.max(recent / 8 * 7));
    }
}

pub(super) struct Copier<const MAJOR: bool> {
    to: Space,
    large_unscanned: Vec<*mut u64>,
    nursery_start: u64,
    nursery_len: u64,
}

impl<const MAJOR: bool> Copier<MAJOR> {
    fn new(heap: &mut Heap) -> Self {
        Copier {
            to: std::mem::take(&mut heap.old),
            large_unscanned: std::mem::take(&mut heap.large.unscanned),
            nursery_start: heap.nursery.start() as u64,
            nursery_len: heap.nursery.len() as u64,
        }
    }

    /// Whether `value` points into what is being collected.
    #[inline(always)]
    fn is_threatened(&self, value: Value) -> bool {
        value.is_pointer()
            && (MAJOR || value.bits().wrapping_sub(self.nursery_start) < self.nursery_len)
    }

    /// Keeps `value` alive, and gives its new address.
    #[inline(always)]
    fn forward(&mut self, value: Value) -> Value {
        if !self.is_threatened(value) {
            return value;
        }
        let from = value.address();
        // SAFETY: `value` points to an object, of two words at least, or to the mark that one left.
        unsafe {
            let first = *from;
            if first == FORWARDED {
                return *from.add(1).cast::<Value>();
            }
            let header = Header(first);
            let size = if value.has_tag(Tag::Pair) {
                PAIR
            } else if MAJOR && header.has(Header::STATIC | Header::LARGE) {
                if !header.has(Header::STATIC | Header::MARKED) {
                    *from = first | Header::MARKED;
                    self.large_unscanned.push(from);
                }
                return value;
            } else {
                header.size()
            };
            let to = self.to.allocate(size);
            to.copy_from_nonoverlapping(from, 2);
            match size {
                PAIR => {}
                32 => to.add(2).copy_from_nonoverlapping(from.add(2), 2),
                48 => to.add(2).copy_from_nonoverlapping(from.add(2), 4),
                _ => to.add(2).copy_from_nonoverlapping(from.add(2), size / 8 - 2),
            }
            let moved = value.moved_to(to);
            from.cast::<[u64; 2]>().write([FORWARDED, moved.bits()]);
            moved
        }
    }

    /// Forwards the values in the object at `address`, and gives its size.
    #[inline(always)]
    fn scan(&mut self, address: *mut u64, observe: &mut impl FnMut(Value)) -> usize {
        let cells = address.cast::<Value>();
        // SAFETY: callers pass filled objects in the to-space, or large ones.
        unsafe {
            let Some(header) = Header::in_word(*address) else {
                observe(*cells.add(1));
                observe(*cells);
                *cells.add(1) = self.forward(*cells.add(1));
                *cells = self.forward(*cells);
                return PAIR;
            };
            for word in header.value_words() {
                observe(*cells.add(word));
                *cells.add(word) = self.forward(*cells.add(word));
            }
            header.size()
        }
    }

    /// Copies all that can be reached from what has been copied. `observe` sees each value on the
    /// way, as it was before the collection.
    fn scan_all(&mut self, observe: &mut impl FnMut(Value)) {
        loop {
            if let Some(Range { mut start, end }) = self.to.take_unscanned() {
                while start < end {
                    start += self.scan(with_exposed_provenance_mut(start), observe);
                }
            } else if let Some(large) = self.large_unscanned.pop() {
                self.scan(large, observe);
            } else {
                return;
            }
        }
    }

    /// Copies one more root, after the scan, and all that it leads to.
    pub(super) fn copy_from(&mut self, root: Value, mut observe: &mut dyn FnMut(Value)) {
        observe(root);
        self.forward(root);
        self.scan_all(&mut observe);
    }

    /// Where `value` is now, if it lived. For weak references, after the scan.
    pub(super) fn survivor(&self, value: Value) -> Option<Value> {
        if !self.is_threatened(value) {
            return Some(value);
        }
        let from = value.address();
        // SAFETY: the from-space is still mapped, and a moved object left its new address.
        unsafe {
            if *from == FORWARDED {
                return Some(*from.add(1).cast::<Value>());
            }
            let is_kept = |header: Header| header.has(Header::MARKED | Header::STATIC);
            Header::in_word(*from).is_some_and(is_kept).then_some(value)
        }
    }
}
