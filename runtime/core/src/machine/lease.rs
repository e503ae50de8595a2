//! Roots that end by themselves, for values that Rust code outside the runtime holds.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Cx, Root};
use crate::value::Value;

/// The roots whose leases have ended, on whichever thread. It also tells one `Cx` from all others.
#[derive(Clone, Default)]
pub(super) struct Ended(Arc<Mutex<Vec<Root>>>);

impl Ended {
    fn roots(&self) -> MutexGuard<'_, Vec<Root>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline]
    fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }
}

pub struct Lease {
    root: Root,
    ended: Ended,
}

impl Lease {
    /// The [`Cx::identity`] of its heap.
    #[inline]
    pub fn owner(&self) -> usize {
        self.ended.address()
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.ended.roots().push(self.root);
    }
}

impl Cx {
    /// A number that no other `Cx` has, while this one or any of its leases lives.
    #[inline]
    pub fn identity(&self) -> usize {
        self.ended_leases.address()
    }

    pub fn lease(&mut self, value: Value) -> Lease {
        if self.spare_roots.is_empty() {
            self.release_ended_leases();
        }
        Lease { root: self.new_root(value), ended: self.ended_leases.clone() }
    }

    /// The value, if the lease is of this `Cx`.
    #[inline]
    pub fn leased(&mut self, lease: &Lease) -> Option<Value> {
        (lease.owner() == self.identity()).then(|| *self.root(lease.root))
    }

    pub(super) fn release_ended_leases(&mut self) {
        let ended = mem::take(&mut *self.ended_leases.roots());
        ended.into_iter().for_each(|root| _ = self.release_root(root));
    }
}
