//! Where objects are born, and where they wait out their first collection.
//!
//! ```text
//! | survivors | eden | survivors |
//! ```
//!
//! Objects are born in eden. Those that live through a collection move to one of the two ends, which
//! take turns, and only those that live through a second are promoted. So what happened to be in use
//! at the moment of a collection does not fill the old generation.

use std::ops::Range;

use super::pages::{self, Pages};

/// Each end has this part of eden's size.
const SURVIVOR_SHARE: usize = 8;

#[repr(C)]
pub(super) struct Nursery {
    pages: Pages,
    eden: Range<usize>,
    /// The objects that have lived through one collection.
    pub survivors: Range<usize>,
    /// How much of eden is filled between collections. It grows while much survives, to give that
    /// time to die.
    pub size: usize,
    least_size: usize,
}

impl Nursery {
    pub fn new(least_size: usize) -> Nursery {
        Nursery::within(Pages::recycled(with_ends(least_size), Pages::new), least_size, least_size)
    }

    fn within(pages: Pages, size: usize, least_size: usize) -> Nursery {
        let end = pages.len() / (SURVIVOR_SHARE + 2);
        let eden = pages.start() + end..pages.end() - end;
        Nursery { survivors: pages.start()..pages.start(), pages, eden, size, least_size }
    }

    #[inline(always)]
    pub fn contains(&self, address: u64) -> bool {
        address.wrapping_sub(self.pages.start() as u64) < self.pages.len() as u64
    }

    pub fn eden(&self) -> Range<usize> {
        self.eden.clone()
    }

    /// What the next collection empties, and the end that it may fill.
    pub fn sides(&self) -> (Range<usize>, Range<usize>) {
        let (start, end) = (self.pages.start(), self.pages.end());
        if self.survivors.start == start {
            (start..self.eden.end, self.eden.end..end)
        } else {
            (self.eden.start..end, start..self.eden.start)
        }
    }

    /// Chooses its size after a collection that found `survived` bytes alive.
    pub fn adapt(&mut self, survived: usize, greatest_size: usize) {
        if survived < self.size / 128 {
            self.size = (self.size / 2).max(self.least_size);
        } else if survived > self.size / 24 && 2 * self.size <= greatest_size {
            // It can move only while it is empty.
            if 2 * self.size > self.eden.len()
                && self.survivors.is_empty()
                && pages::is_obtainable(2 * with_ends(greatest_size))
            {
                let pages = Pages::new(with_ends(greatest_size)).made_huge();
                self.pages.is_recycled = false;
                *self = Nursery::within(pages, self.size, self.least_size);
            }
            self.size = (2 * self.size).min(self.eden.len());
        }
    }
}

/// The room for an eden of this size and its two ends, in whole pages.
fn with_ends(eden: usize) -> usize {
    (eden / SURVIVOR_SHARE).next_multiple_of(4096) * (SURVIVOR_SHARE + 2)
}
