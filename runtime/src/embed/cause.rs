//! The error that a callback returned, inside an [`Error`](super::Error) that may go to any thread.
//!
//! A callback's error need not be `Send`, and stable Rust cannot ask whether it is. So nothing looks
//! at it but a downcast to a type that is known to be, and it is dropped on the thread that made it.
#![allow(unsafe_code)]

use std::error::Error;
use std::mem::{self, ManuallyDrop};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use super::types::Guest;

pub(super) struct Cause {
    error: Option<Bound>,
    /// Whether a downcast has shown that it may go anywhere.
    is_free: AtomicBool,
    home: Option<Arc<Returned>>,
}

/// An error that only the thread which made it may use or drop, unless its type proves otherwise.
struct Bound(ManuallyDrop<Box<dyn Error>>);

// SAFETY: `Cause::get` lends it only as a type that is `Sync`. It is dropped on the thread that made
// it, or as a type that is `Send`, or never.
unsafe impl Send for Bound {}
// SAFETY: as above.
unsafe impl Sync for Bound {}

impl Bound {
    fn release(self) {
        drop(Guest::new(ManuallyDrop::into_inner(self.0)));
    }
}

/// The errors that other threads have finished with, for their own to drop.
#[derive(Default)]
struct Returned(Mutex<Vec<Bound>>);

impl Returned {
    fn with<T>(&self, work: impl FnOnce(&mut Vec<Bound>) -> T) -> T {
        work(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

thread_local!(static HOME: Arc<Returned> = Arc::default());

impl Cause {
    pub fn new(error: Box<dyn Error>) -> Cause {
        let home = HOME.try_with(Arc::clone).ok();
        home.iter().flat_map(|home| home.with(mem::take)).for_each(Bound::release);
        Cause { error: Some(Bound(ManuallyDrop::new(error))), is_free: false.into(), home }
    }

    pub fn get<E: Error + Send + Sync + 'static>(&self) -> Option<&E> {
        let found = self.error.as_ref()?.0.downcast_ref();
        found.inspect(|_| self.is_free.store(true, Ordering::Relaxed))
    }
}

impl Drop for Cause {
    fn drop(&mut self) {
        let (Some(error), Some(home)) = (self.error.take(), &self.home) else { return };
        if *self.is_free.get_mut() || HOME.try_with(|here| Arc::ptr_eq(here, home)) == Ok(true) {
            error.release();
        } else {
            home.with(|returned| returned.push(error));
        }
    }
}
