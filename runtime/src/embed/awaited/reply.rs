//! A result that comes from another thread.

use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};

use crate::embed::Error;

/// The result of work that a [`Pool`](crate::Pool) has been given. Await it, or [wait](Reply::wait) for it.
#[must_use = "dropping it ends a call that waits"]
pub struct Reply<T>(Pin<Box<dyn Future<Output = Result<T, Error>> + Send>>);

impl<T> Reply<T> {
    pub(super) fn new(future: impl Future<Output = Result<T, Error>> + Send + 'static) -> Reply<T> {
        Reply(Box::pin(future))
    }

    /// Blocks this thread until the result is there, for a program that has no executor.
    pub fn wait(mut self) -> Result<T, Error> {
        struct Unparker(Thread);
        impl Wake for Unparker {
            fn wake(self: Arc<Self>) {
                self.0.unpark();
            }
        }
        let waker = Waker::from(Arc::new(Unparker(thread::current())));
        loop {
            match self.0.as_mut().poll(&mut Context::from_waker(&waker)) {
                Poll::Ready(result) => return result,
                Poll::Pending => thread::park(),
            }
        }
    }
}

impl<T> Future for Reply<T> {
    type Output = Result<T, Error>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        self.0.as_mut().poll(context)
    }
}

impl<T> fmt::Debug for Reply<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reply").finish_non_exhaustive()
    }
}

/// The end of a channel that takes its one result. If it is dropped unused, the other end gets an error.
pub(super) struct Sender<T>(Arc<Mutex<Slot<T>>>);

struct Slot<T> {
    result: Option<Result<T, Error>>,
    is_closed: bool,
    waker: Option<Waker>,
}

pub(super) fn channel<T: Send + 'static>() -> (Sender<T>, Reply<T>) {
    let slot = Arc::new(Mutex::new(Slot { result: None, is_closed: false, waker: None }));
    let sender = Sender(Arc::clone(&slot));
    let receiver = poll_fn(move |context| {
        let slot = &mut *lock(&slot);
        if !slot.is_closed {
            slot.waker = Some(context.waker().clone());
            return Poll::Pending;
        }
        Poll::Ready(
            slot.result.take().unwrap_or_else(|| Err(Error::new("the pool's thread has ended"))),
        )
    });
    (sender, Reply::new(receiver))
}

fn lock<T>(slot: &Mutex<Slot<T>>) -> MutexGuard<'_, Slot<T>> {
    slot.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<T> Sender<T> {
    pub fn send(self, result: Result<T, Error>) {
        lock(&self.0).result = Some(result);
    }
}

impl<T> Drop for Sender<T> {
    fn drop(&mut self) {
        let mut slot = lock(&self.0);
        slot.is_closed = true;
        let waker = slot.waker.take();
        drop(slot);
        waker.into_iter().for_each(Waker::wake);
    }
}
