//! The futures that the threads of one awaited call wait for.
//!
//! Once a Scheme has threads, an async callback parks only the thread that calls it. The call as a whole
//! is suspended when the scheduler says so, and goes on when any of the futures is ready.

use std::rc::Rc;
use std::time::Duration;

use cargo_scheme_concurrency::awaited::Promise;

use super::Awaited;
use super::callback::Output;
use super::race::{Finish, race};
use crate::embed::callback::{Callee, guarded};
use crate::embed::calls::Progress;
use crate::embed::{Error, Handle};
use crate::machine::Cx;
use crate::primitives::procedure;
use crate::value::Value;

/// Nothing tells the executor of the scheduler's sockets and channels, so the call is resumed to look. That is
/// this soon at first, and less often while nothing happens.
const SOONEST: Duration = Duration::from_micros(250);

#[derive(Default)]
pub(super) struct Outstanding {
    /// The promise of each, and its callback.
    promises: Vec<(Handle, Rc<Callee>)>,
    /// In the same order, but for the time that they are in a race.
    futures: Vec<Awaited>,
    /// The time of the last race, if no thread has run since.
    last_patience: Duration,
}

impl Outstanding {
    /// Goes on with the paused run, whose thread is to wait for `future`.
    pub fn add(&mut self, cx: &mut Cx, callee: Rc<Callee>, future: Awaited) -> Progress {
        let promise = Promise::new(cx).0.value();
        self.promises.push((Handle::new(cx, promise), callee));
        self.futures.push(future);
        cx.answer(Promise::procedure(), &[promise])
    }

    pub fn race(&mut self, patience: Duration, has_worked: bool) -> Awaited {
        let backed_off = if has_worked { SOONEST } else { SOONEST.max(2 * self.last_patience) };
        self.last_patience = patience.min(backed_off);
        race(std::mem::take(&mut self.futures), self.last_patience)
    }

    pub fn finish_race(&mut self, cx: &mut Cx, output: Box<dyn Output>) {
        let Finish { winner, others } = output.into_finish();
        if let Some((index, output)) = winner.filter(|(index, _)| *index < self.promises.len()) {
            let result = guarded(|| output.convert(cx));
            keep(cx, self.promises.remove(index), result);
        }
        self.futures = others;
        self.break_promises_from(cx, self.futures.len());
    }

    /// A future does not outlive its call. The threads that still wait for one get an error.
    pub fn break_promises_from(&mut self, cx: &mut Cx, start: usize) {
        for promise in self.promises.split_off(start) {
            keep(cx, promise, Err(Error::new("the call from Rust that awaited this has ended")));
        }
    }
}

fn keep(cx: &mut Cx, (promise, callee): (Handle, Rc<Callee>), result: Result<Value, Error>) {
    let (receiver, value) = match result {
        Ok(value) => (&procedure::values, value),
        Err(error) => (&procedure::raise, error.to_raise(cx, callee.name())),
    };
    if let Some(pair) = promise.value(cx).ok().and_then(Value::as_pair) {
        Promise(pair).keep(cx, receiver.value(), value);
    }
}
