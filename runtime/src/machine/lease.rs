//! Roots that end by themselves, for values that Rust code outside the runtime holds.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Cx, Root};
use crate::value::Value;

/// The roots whose leases have ended. It also tells one `Cx` from all others.
pub(super) type Ended = Rc<RefCell<Vec<Root>>>;

pub struct Lease {
    root: Root,
    ended: Ended,
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.ended.borrow_mut().push(self.root);
    }
}

impl Cx {
    pub(crate) fn lease(&mut self, value: Value) -> Lease {
        self.release_ended_leases();
        Lease { root: self.new_root(value), ended: Rc::clone(&self.ended_leases) }
    }

    /// The value, if the lease is of this `Cx`.
    #[inline]
    pub(crate) fn leased(&mut self, lease: &Lease) -> Option<Value> {
        Rc::ptr_eq(&lease.ended, &self.ended_leases).then(|| *self.root(lease.root))
    }

    pub(super) fn release_ended_leases(&mut self) {
        for root in self.ended_leases.take() {
            self.release_root(root);
        }
    }
}
