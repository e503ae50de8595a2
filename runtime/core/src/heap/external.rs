//! Memory that heap objects own outside the heap, such as the buffers of ports. It counts towards
//! collections and towards the heap's limit, as if it were inside.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::Heap;

#[derive(Default)]
pub(super) struct External {
    total: Rc<Cell<usize>>,
    after_last_collection: usize,
}

impl External {
    pub fn size(&self) -> usize {
        self.total.get()
    }

    pub fn note_collection(&mut self) {
        self.after_last_collection = self.size();
    }
}

/// One owner's part of a heap's total. It is given back when this is dropped.
#[derive(Default)]
pub struct Charge {
    bytes: Cell<usize>,
    total: OnceCell<Rc<Cell<usize>>>,
}

impl Charge {
    /// Memory that grows is for [`Heap::charge`], which may ask for a collection.
    pub fn set(&self, bytes: usize) {
        if let Some(total) = self.total.get() {
            total.set(total.get() - self.bytes.replace(bytes) + bytes);
        }
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.set(0);
    }
}

impl Heap {
    /// Takes note that the owner of `charge` now holds `bytes`.
    pub fn charge(&mut self, charge: &Charge, bytes: usize) {
        charge.total.get_or_init(|| Rc::clone(&self.external.total));
        charge.set(bytes);
        if self.external.size() > self.external.after_last_collection + self.tuning.least_nursery {
            self.request_collection();
        }
    }
}
