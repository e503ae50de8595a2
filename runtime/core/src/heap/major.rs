//! The major collection: it marks the old generation, and slides what is alive together.
//!
//! That needs no room for a copy, leaves the pages in use where they are, and keeps objects in their
//! order. The nursery is empty meanwhile. The `unsafe` blocks rest on the heap's invariant, which
//! `collect` states.

use std::ptr::with_exposed_provenance_mut;

use super::collect::{Roots, Tracer, shape};
use super::marks::{Granule, Marks};
use super::{Heap, PAIR};
use crate::value::{Header, Value};

/// How many objects are fetched from memory at once, before the first of them is scanned.
const BATCH: usize = 8;

impl Heap {
    pub(super) fn collect_old_generation(&mut self, roots: &mut impl Roots) {
        let lifted = self.weak.lift(true);
        let marks = Marks::new(self.old.ranges().map(|objects| objects.start).collect());
        let mut marker = Marker { marks, unscanned: Vec::new(), large_unscanned: Vec::new() };
        roots.for_each(|root| marker.reach(*root));
        marker.scan_all(&mut |_| ());
        self.guarded.reconsider_old();
        self.weak.settle(&lifted, &mut self.guarded, &mut marker);

        let ends = marker.marks.plan();
        let marks = &marker.marks;
        for (index, objects) in self.old.ranges().enumerate() {
            slide(marks, index, objects);
        }
        self.old.truncate(&ends);
        roots.for_each(|root| *root = moved(marks, *root));
        self.weak.relocate(|value| moved(marks, value));
        self.guarded.relocate(|value| moved(marks, value));
        let survivor = |value| marker.survivor(value).map(|value| moved(marks, value));
        self.foreigners.sweep_old(survivor);
        self.symbols.sweep(survivor);
        self.large.sweep();
        for address in self.large.addresses() {
            // SAFETY: it is a live object, which has not moved.
            unsafe { shape(address).1.for_each(|word| update(marks, address, address, word)) };
        }
    }
}

/// Where a live value is after the collection.
#[inline(always)]
fn moved(marks: &Marks, value: Value) -> Value {
    match value.is_pointer().then(|| marks.granule_of(value)).flatten() {
        // SAFETY: the object will be there before the program goes on.
        Some(it) => unsafe { value.moved_to(with_exposed_provenance_mut(marks.target(it))) },
        None => value,
    }
}

/// # Safety
/// That word of the object at `from` holds a value, and `to` has room for it.
#[inline(always)]
unsafe fn update(marks: &Marks, from: *mut u64, to: *mut u64, word: usize) {
    // SAFETY: by the caller's promise.
    unsafe { *to.cast::<Value>().add(word) = moved(marks, *from.cast::<Value>().add(word)) }
}

/// Moves the live ones among `objects`, which are those of one chunk, and updates their values.
fn slide(marks: &Marks, chunk: usize, mut objects: std::ops::Range<usize>) {
    while let Some((address, granule)) = marks.first_in(chunk, objects.clone()) {
        let [from, to] = [address, marks.target(granule)].map(with_exposed_provenance_mut::<u64>);
        // SAFETY: a mark that follows a gap or a whole object is the start of one. Objects move only
        // towards the start, in order, so this one has not been overwritten.
        unsafe {
            let Some(header) = Header::in_word(*from) else {
                update(marks, from, to, 0);
                update(marks, from, to, 1);
                objects.start = address + PAIR;
                continue;
            };
            header.value_words().for_each(|word| update(marks, from, from, word));
            if to != from {
                to.copy_from(from, header.size() / size_of::<u64>());
            }
            objects.start = address + header.size();
        }
    }
}

struct Marker {
    marks: Marks,
    /// The objects whose start is marked, and whose values are yet to be reached.
    unscanned: Vec<(*mut u64, Granule)>,
    large_unscanned: Vec<*mut u64>,
}

impl Marker {
    #[inline(always)]
    fn reach(&mut self, value: Value) {
        if !value.is_pointer() {
            return;
        }
        let address = value.address();
        if let Some(granule) = self.marks.granule_of(value) {
            if self.marks.mark(granule) {
                self.unscanned.push((address, granule));
            }
        } else if !is_kept(value) {
            // SAFETY: it is a large object, which begins with a header.
            unsafe { *address |= Header::MARKED };
            self.large_unscanned.push(address);
        }
    }

    /// # Safety
    /// That word of the object at `address` holds a value.
    #[inline(always)]
    unsafe fn reach_word(
        &mut self,
        address: *mut u64,
        word: usize,
        observe: &mut impl FnMut(Value),
    ) {
        // SAFETY: by the caller's promise.
        let value = unsafe { *address.add(word).cast::<Value>() };
        observe(value);
        self.reach(value);
    }

    /// Marks all that can be reached from what has been marked.
    fn scan_all(&mut self, observe: &mut impl FnMut(Value)) {
        self.scan_small(observe);
        while let Some(address) = self.large_unscanned.pop() {
            // SAFETY: it is a filled object.
            for word in unsafe { shape(address) }.1 {
                // SAFETY: its shape says that this word holds a value.
                unsafe { self.reach_word(address, word, observe) };
                // Otherwise the list of what is to do could grow larger than the object.
                if self.unscanned.len() >= 64 * BATCH {
                    self.scan_small(observe);
                }
            }
            self.scan_small(observe);
        }
    }

    fn scan_small(&mut self, observe: &mut impl FnMut(Value)) {
        while let Some(&last) = self.unscanned.last() {
            let (mut batch, count) = ([last; BATCH], self.unscanned.len().min(BATCH));
            for place in &mut batch[..count] {
                *place = self.unscanned.pop().unwrap_or(last);
                prefetch(place.0);
            }
            for &(address, granule) in &batch[..count] {
                // SAFETY: it is a filled object.
                let (size, words) = unsafe { shape(address) };
                if size > PAIR {
                    self.marks.mark_extent(granule, size);
                }
                // SAFETY: its shape says that these words hold values.
                words.rev().for_each(|word| unsafe { self.reach_word(address, word, observe) });
            }
        }
    }
}

/// Whether a pointer that leads out of the chunks leads to something that stays.
#[inline(always)]
fn is_kept(pointer: Value) -> bool {
    // SAFETY: large objects and `static`s begin with a header, and none has been freed yet.
    Header(unsafe { *pointer.address() }).has(Header::MARKED | Header::STATIC)
}

#[inline(always)]
fn prefetch(_address: *mut u64) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    // SAFETY: it is only a hint, whatever the address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast())
    };
}

impl Tracer for Marker {
    fn trace_from(&mut self, root: Value, mut observe: &mut dyn FnMut(Value)) {
        observe(root);
        self.reach(root);
        self.scan_all(&mut observe);
    }

    /// Nothing has moved yet.
    fn survivor(&self, value: Value) -> Option<Value> {
        let is_marked = |granule| self.marks.is_marked(granule);
        let lives = !value.is_pointer()
            || self.marks.granule_of(value).map_or_else(|| is_kept(value), is_marked);
        lives.then_some(value)
    }
}
