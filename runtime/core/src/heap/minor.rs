//! The minor collection: Cheney's copying scan of the nursery.
//!
//! The `unsafe` blocks rest on the heap's invariant, which `collect` states.

use std::cell::Cell;
use std::ops::Range;
use std::ptr::with_exposed_provenance_mut;

use super::collect::{Roots, Tracer};
use super::space::Space;
use super::{Heap, PAIR};
use crate::value::{FORWARDED, Header, Tag, Value};

impl Heap {
    /// If `may_age`, objects that are new since the last collection stay young for one more. If not,
    /// the nursery is left empty.
    pub(super) fn collect_nursery(&mut self, roots: &mut impl Roots, may_age: bool) {
        // Weak references and guardians count on all that lives being old afterwards.
        let may_age = may_age && !self.weak.has_young() && !self.guarded.has_young();
        let (threatened, end) = self.nursery.sides();
        let mut copier = Copier {
            old: std::mem::take(&mut self.old),
            large_unscanned: std::mem::take(&mut self.large.unscanned),
            threatened,
            eden: self.nursery.eden(),
            survivors: end.start..end.start,
            survivors_scanned: end.start,
            survivors_limit: if may_age { end.end } else { end.start },
            remembered: Vec::new(),
        };
        let lifted = self.weak.lift(false);
        for cell in self.remembered.drain(..) {
            copier.update_old(cell.cast_mut().cast());
        }
        roots.for_each(|root| *root = copier.forward::<true>(*root));
        copier.scan_all(&mut |_| ());
        self.weak.settle(&lifted, &mut self.guarded, &mut copier);
        let is_young = |value: Value| copier.survivors.contains(&value.address().addr());
        self.foreigners.sweep_young(|value| copier.survivor(value), is_young);
        self.symbols.sweep_young(|value| copier.survivor(value), is_young);
        self.remembered.append(&mut copier.remembered);
        (self.old, self.nursery.survivors) = (copier.old, copier.survivors);
    }
}

struct Copier {
    old: Space,
    large_unscanned: Vec<*mut u64>,
    /// The addresses that are being emptied.
    threatened: Range<usize>,
    eden: Range<usize>,
    /// The copies that stay young.
    survivors: Range<usize>,
    survivors_scanned: usize,
    survivors_limit: usize,
    /// The old cells that point to those.
    remembered: Vec<*const Cell<Value>>,
}

#[inline(always)]
fn points_into(value: Value, range: &Range<usize>) -> bool {
    value.is_pointer()
        && value.bits().wrapping_sub(range.start as u64) < (range.end - range.start) as u64
}

impl Copier {
    /// Keeps `value` alive, and gives its new address. What an old object holds will last as long as
    /// that does, so only what the roots and young objects hold `MAY_AGE`.
    #[inline(always)]
    fn forward<const MAY_AGE: bool>(&mut self, value: Value) -> Value {
        if !points_into(value, &self.threatened) {
            return value;
        }
        let from = value.address();
        // SAFETY: `value` points to an object, of two words at least, or to the mark that one left.
        unsafe {
            let first = *from;
            if first == FORWARDED {
                return *from.add(1).cast::<Value>();
            }
            let size = if value.has_tag(Tag::Pair) { PAIR } else { Header(first).size() };
            let has_room = self.survivors.end + size <= self.survivors_limit;
            let to: *mut u64 = if MAY_AGE && has_room && self.eden.contains(&from.addr()) {
                self.survivors.end += size;
                with_exposed_provenance_mut(self.survivors.end - size)
            } else {
                self.old.allocate(size)
            };
            to.copy_from_nonoverlapping(from, 2);
            match size {
                PAIR => {}
                32 => to.add(2).copy_from_nonoverlapping(from.add(2), 2),
                48 => to.add(2).copy_from_nonoverlapping(from.add(2), 4),
                64 => to.add(2).copy_from_nonoverlapping(from.add(2), 6),
                _ => to.add(2).copy_from_nonoverlapping(from.add(2), size / 8 - 2),
            }
            let moved = value.moved_to(to);
            from.cast::<[u64; 2]>().write([FORWARDED, moved.bits()]);
            moved
        }
    }

    /// Forwards the value in a cell of an old object.
    #[inline(always)]
    fn update_old(&mut self, cell: *mut Value) {
        // SAFETY: old objects stay where they are until a major collection, when none is remembered.
        let value = unsafe { &mut *cell };
        if points_into(*value, &self.threatened) {
            *value = self.forward::<false>(*value);
            if points_into(*value, &self.survivors) {
                self.remembered.push(cell.cast());
            }
        }
    }

    /// Forwards the values in the object at `address`, and gives its size.
    #[inline(always)]
    fn scan<const IS_YOUNG: bool>(
        &mut self,
        address: *mut u64,
        observe: &mut impl FnMut(Value),
    ) -> usize {
        let mut update = |word: usize| {
            // SAFETY: callers pass filled objects, and this word holds a value.
            let cell = unsafe { &mut *address.add(word).cast::<Value>() };
            observe(*cell);
            if IS_YOUNG { *cell = self.forward::<true>(*cell) } else { self.update_old(cell) }
        };
        // SAFETY: as above.
        let Some(header) = Header::in_word(unsafe { *address }) else {
            // The cdr comes first, so that the pairs of a list stay near each other.
            for word in [1, 0] {
                update(word);
            }
            return PAIR;
        };
        header.value_words().for_each(update);
        header.size()
    }

    /// Copies all that can be reached from what has been copied.
    fn scan_all(&mut self, observe: &mut impl FnMut(Value)) {
        loop {
            if let Some(Range { mut start, end }) = self.old.take_unscanned() {
                while start < end {
                    start += self.scan::<false>(with_exposed_provenance_mut(start), observe);
                }
            } else if let Some(large) = self.large_unscanned.pop() {
                self.scan::<false>(large, observe);
            } else if self.survivors_scanned < self.survivors.end {
                while self.survivors_scanned < self.survivors.end {
                    let address = with_exposed_provenance_mut(self.survivors_scanned);
                    self.survivors_scanned += self.scan::<true>(address, observe);
                }
            } else {
                return;
            }
        }
    }
}

impl Tracer for Copier {
    fn trace_from(&mut self, root: Value, mut observe: &mut dyn FnMut(Value)) {
        observe(root);
        self.forward::<false>(root);
        self.scan_all(&mut observe);
    }

    fn survivor(&self, value: Value) -> Option<Value> {
        if !points_into(value, &self.threatened) {
            return Some(value);
        }
        let from = value.address();
        // SAFETY: the nursery is still as it was, and a moved object left its new address.
        unsafe { (*from == FORWARDED).then(|| *from.add(1).cast::<Value>()) }
    }
}
