//! The heap: a nursery, an old generation of chunks, and large objects that never move.
//!
//! Allocation never collects. When the nursery is full it raises the stack limit, so that the next
//! poll unwinds, and goes on: first in the rest of eden, then in the old generation. What is born
//! old is scanned by the next collection, so initialising stores need no barrier.
#![allow(unsafe_code)]

pub(crate) mod allowance;
mod collect;
mod external;
mod foreign;
mod graph;
mod guardians;
mod large;
mod major;
mod marks;
mod minor;
mod nursery;
mod pages;
mod schedule;
mod space;
mod symbols;
#[cfg(test)]
mod tests;
mod verify;
mod weak;

use std::cell::Cell;
use std::ops::Range;
use std::ptr::with_exposed_provenance_mut;
use std::time::Duration;

pub(crate) use collect::{Roots, Shortage};
pub use external::Charge;
use external::External;
use foreign::Foreigners;
pub use graph::Graph;
use large::LargeObjects;
use nursery::Nursery;
use schedule::Schedule;
use space::Space;
use symbols::Symbols;
use weak::WeakReferences;
pub use weak::Weakness;

use crate::machine::StackLimit;
use crate::value::{Header, Value, WORD};

/// From this size on, an object gets an allocation to itself.
const LARGE_OBJECT: usize = 128 << 10;
const PAIR: usize = 2 * WORD;

/// The sizes, in bytes, that decide when to collect.
#[derive(Clone, Copy)]
struct Tuning {
    least_nursery: usize,
    greatest_nursery: usize,
    /// The end of the nursery, kept for what is allocated before the next poll.
    slack: usize,
    /// The least that the old generation may grow between major collections.
    old_growth: usize,
    remembered: usize,
}

impl Tuning {
    const NORMAL: Tuning = Tuning {
        least_nursery: 4 << 20,
        greatest_nursery: 16 << 20,
        slack: 32 << 10,
        old_growth: 16 << 20,
        remembered: 1 << 20,
    };
    const STRESS: Tuning = Tuning {
        least_nursery: 8 << 10,
        greatest_nursery: 8 << 10,
        slack: 2 << 10,
        old_growth: 64 << 10,
        remembered: 256,
    };

    /// Where allocation starts in an empty nursery, and where it leaves the fast path.
    fn bounds(&self, nursery: &Nursery) -> (usize, usize) {
        let start = nursery.eden().start;
        (start, start + nursery.size - self.slack)
    }
}

/// The sums over all collections so far.
#[derive(Default)]
pub struct Costs {
    /// In bytes.
    pub reclaimed: u64,
    pub time: Duration,
    pub cpu_time: Duration,
}

/// What compiled code reads comes first, where the shortest instructions reach it.
#[repr(C)]
pub struct Heap {
    /// The next free address of the nursery, and where allocation leaves the fast path.
    top: usize,
    limit: usize,
    /// A poll unwinds when the stack pointer is below this. The heap raises it to be collected.
    pub stack_limit: StackLimit,
    wants_collection: bool,
    nursery: Nursery,
    /// The old cells that point into the nursery.
    remembered: Vec<*const Cell<Value>>,
    old: Space,
    large: LargeObjects,
    external: External,
    weak: WeakReferences,
    guarded: guardians::Guarded,
    schedule: Schedule,
    collections: usize,
    last_major_collection: usize,
    /// The bytes of the old generation's small objects after the last collection, and how many
    /// bytes of new objects that found alive.
    old_after_collection: usize,
    last_survived: usize,
    /// The most live data that the program may have; found out when it first matters.
    capacity: Option<usize>,
    /// How much more [`Heap::allows`] may grant without a second look.
    credit: usize,
    /// It has refused for data that the next collection will find too, and one condition is enough.
    has_refused: bool,
    /// How many chunks the old generation had filled when the heap last made sure of its headroom.
    checked_chunks: usize,
    tuning: Tuning,
    stress: bool,
    pub costs: Costs,
    pub symbols: Symbols,
    pub foreigners: Foreigners,
}

impl Heap {
    pub fn new(capacity: Option<usize>, stress: bool) -> Heap {
        let tuning = if stress { Tuning::STRESS } else { Tuning::NORMAL };
        let nursery = Nursery::new(tuning.least_nursery);
        let (top, limit) = tuning.bounds(&nursery);
        Heap {
            top,
            limit,
            stack_limit: StackLimit::new(),
            wants_collection: false,
            nursery,
            remembered: Vec::new(),
            old: Space::default(),
            large: LargeObjects::default(),
            external: External::default(),
            weak: WeakReferences::default(),
            guarded: Default::default(),
            schedule: Schedule::new(tuning.old_growth, capacity),
            collections: 0,
            last_major_collection: 0,
            old_after_collection: 0,
            last_survived: 0,
            capacity,
            credit: capacity.unwrap_or(usize::MAX).min(Tuning::NORMAL.least_nursery),
            has_refused: false,
            checked_chunks: 0,
            tuning,
            stress,
            costs: Costs::default(),
            symbols: Symbols::default(),
            foreigners: Foreigners::default(),
        }
    }

    /// Room for small objects, which the caller must fill.
    #[inline(always)]
    pub fn allocate(&mut self, size: usize) -> *mut u64 {
        let (address, end) = (self.top, self.top + size);
        if end > self.limit {
            return self.overflow(size);
        }
        self.top = end;
        with_exposed_provenance_mut(address)
    }

    /// An object with its header written; the caller must fill the rest.
    #[inline(always)]
    pub fn allocate_object(&mut self, header: Header) -> *mut u64 {
        let size = header.size();
        if size >= LARGE_OBJECT {
            return self.allocate_old(header);
        }
        let address = self.allocate(size);
        // SAFETY: the memory was just allocated.
        unsafe { address.write(header.0) };
        address
    }

    #[cold]
    #[inline(never)]
    fn overflow(&mut self, size: usize) -> *mut u64 {
        self.request_collection();
        self.limit = self.nursery.eden().end;
        if self.top + size > self.limit { self.old.allocate(size) } else { self.allocate(size) }
    }

    /// As [`Heap::allocate_object`], but outside the nursery.
    #[inline(never)]
    pub fn allocate_old(&mut self, header: Header) -> *mut u64 {
        if self.old_size() + header.size() > self.schedule.threshold {
            self.request_collection();
        }
        if header.size() >= LARGE_OBJECT {
            return self.large.allocate(header);
        }
        let address = self.old.allocate(header.size());
        // SAFETY: the memory was just allocated.
        unsafe { address.write(header.0) };
        address
    }

    /// Whether the next collection may move `value`, even if that is a minor one.
    #[inline(always)]
    pub fn is_young(&self, value: Value) -> bool {
        value.is_pointer() && self.nursery.contains(value.bits())
    }

    /// Writes to a cell of a heap object: the write barrier.
    #[inline(always)]
    pub fn store(&mut self, cell: &Cell<Value>, value: Value) {
        if self.is_young(value) && !self.nursery.contains(cell.as_ptr().addr() as u64) {
            self.remember(cell);
        }
        cell.set(value);
    }

    #[cold]
    #[inline(never)]
    fn remember(&mut self, cell: &Cell<Value>) {
        // A cell that holds a young value already is remembered, or waits to be scanned.
        if !self.is_young(cell.get()) {
            if self.remembered.len() * WORD >= self.tuning.remembered {
                self.request_collection();
            }
            self.remembered.push(cell);
        }
    }

    pub fn request_collection(&mut self) {
        self.wants_collection = true;
        self.stack_limit.trip();
    }

    pub fn request_major_collection(&mut self) {
        self.schedule.is_major_requested = true;
        self.request_collection();
    }

    #[inline(always)]
    pub fn wants_collection(&self) -> bool {
        self.wants_collection
    }

    /// How many collections there have been. Each moves all that is young.
    #[inline(always)]
    pub fn collections(&self) -> usize {
        self.collections
    }

    /// What that count was just after old objects last moved.
    pub fn last_major_collection(&self) -> usize {
        self.last_major_collection
    }

    /// The bytes in use, garbage and all.
    pub fn size(&self) -> usize {
        self.old_size() + self.young_size()
    }

    fn young_size(&self) -> usize {
        self.top - self.nursery.eden().start + self.nursery.survivors.len()
    }

    /// The address ranges that hold small objects, end to end.
    fn small_objects(&self) -> impl Iterator<Item = Range<usize>> {
        self.old
            .ranges()
            .chain([self.nursery.survivors.clone(), self.nursery.eden().start..self.top])
    }

    fn old_size(&self) -> usize {
        self.old.size() + self.large.size() + self.external.size()
    }

    fn capacity(&mut self) -> usize {
        // Garbage may take as much as the live data, and a primitive may copy both.
        *self.capacity.get_or_insert_with(|| allowance::memory() / 4)
    }

    /// What the system must have left for the heap to count on it: for what is allocated between two
    /// checks, for the native stack as it moves to the heap, and for the handler of the condition.
    fn margin(&mut self) -> usize {
        self.capacity().min(24 << 20)
    }

    /// Whether the program may have an object of `size` bytes, and the system has room for it.
    #[inline]
    pub fn allows(&mut self, size: usize) -> bool {
        match self.credit.checked_sub(size) {
            Some(left) => self.credit = left,
            None => return self.allows_beyond_credit(size),
        }
        true
    }

    #[cold]
    fn allows_beyond_credit(&mut self, size: usize) -> bool {
        if size > self.capacity() {
            self.has_refused = self.wants_collection;
            return false;
        }
        let margin = self.margin();
        let has_room = pages::is_obtainable(size.saturating_add(margin));
        if !has_room {
            // Garbage may be in the way of the next try.
            self.request_major_collection();
        }
        // Even a refusal leaves some, so that its handler can make a string.
        self.credit = if has_room { margin / 2 } else { margin / 16 };
        has_room
    }
}
