//! Waiting for the first of several futures, when the threads of a call each wait for one.

use std::future::poll_fn;
use std::pin::Pin;
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Poll, Waker};
use std::thread;
use std::time::Duration;

use super::Awaited;
use super::callback::{Output, Waiting};
use crate::embed::Error;
use crate::machine::Cx;
use crate::value::Value;

/// How a race has ended.
pub(super) struct Finish<O: ?Sized = dyn Output, F = Awaited> {
    /// The index and the output of the future that was ready, unless the time ran out.
    pub winner: Option<(usize, Box<O>)>,
    pub others: Vec<F>,
}

type Future<O> = Pin<Box<dyn std::future::Future<Output = Box<O>>>>;

/// The race of `futures` and a timer. It can go to another thread if each of them can.
pub(super) fn race(futures: Vec<Awaited>, patience: Duration) -> Awaited {
    if futures.iter().all(|it| matches!(it.0, Waiting::Portable(_))) {
        let portable = futures.into_iter().filter_map(|it| match it.0 {
            Waiting::Portable(future) => Some(future),
            Waiting::Local(_) => None,
        });
        let finish = run(portable.collect(), patience);
        return Awaited(Waiting::Portable(Box::pin(async { Box::new(finish.await) as _ })));
    }
    let local = futures.into_iter().map(|it| match it.0 {
        Waiting::Local(future) => future,
        portable => Box::pin(Awaited(portable).output()),
    });
    let finish = run(local.collect(), patience);
    Awaited(Waiting::Local(Box::pin(async { Box::new(finish.await) as _ })))
}

async fn run<O: ?Sized, F>(mut futures: Vec<F>, patience: Duration) -> Finish<O, F>
where
    F: std::future::Future<Output = Box<O>> + Unpin,
{
    let mut timer = None;
    let winner = poll_fn(|context| {
        for (index, future) in futures.iter_mut().enumerate() {
            if let Poll::Ready(output) = Pin::new(future).poll(context) {
                return Poll::Ready(Some((index, output)));
            }
        }
        match &timer {
            None => timer = Some(Timer::start(patience, context.waker())),
            Some(timer) if timer.has_rung(context.waker()) => return Poll::Ready(None),
            Some(_) => {}
        }
        Poll::Pending
    })
    .await;
    winner.as_ref().map(|(index, _)| futures.remove(*index));
    Finish { winner, others: futures }
}

/// No executor is known here, so a thread keeps the time. It has the waker until it has rung.
struct Timer(Arc<Mutex<Option<Waker>>>);

impl Timer {
    fn start(time: Duration, waker: &Waker) -> Timer {
        let timer = Timer(Arc::new(Mutex::new(Some(waker.clone()))));
        let other = Timer(Arc::clone(&timer.0));
        let wait = move || {
            let _ = crate::io::waiting::sleep(time);
            other.ring();
        };
        if time.is_zero() || thread::Builder::new().stack_size(64 << 10).spawn(wait).is_err() {
            timer.ring();
        }
        timer
    }

    fn ring(&self) {
        let waker = self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
        waker.into_iter().for_each(Waker::wake);
    }

    fn has_rung(&self, waker: &Waker) -> bool {
        let mut own = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        own.as_mut().map(|own| own.clone_from(waker)).is_none()
    }
}

macro_rules! finishes {
    ($($output:ty, $future:ty, $variant:ident;)*) => {$(
        impl Output for Finish<$output, $future> {
            fn convert(self: Box<Self>, _: &mut Cx) -> Result<Value, Error> {
                Err(Error::new("a race has no value of its own"))
            }

            fn into_finish(self: Box<Self>) -> Finish {
                Finish {
                    winner: self.winner.map(|(index, output)| (index, output as _)),
                    others: self.others.into_iter().map(|it| Awaited(Waiting::$variant(it))).collect(),
                }
            }
        }
    )*};
}

finishes! {
    dyn Output + Send, super::callback::Portable, Portable;
    dyn Output, Future<dyn Output>, Local;
}
