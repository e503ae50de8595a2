//! Stopping a call that takes too long.
//!
//! Code that is generated for a Rust program counts its calls and turns of loops against a little
//! fuel, and pauses when that is gone. Only then are the limits looked at.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Error, ErrorKind};
use crate::machine::{Code, Cx, Procedure};
use crate::value::Value;

/// The most steps between two looks.
const REFILL: u64 = 1 << 14;

/// Stops the calls of one [`Scheme`](crate::Scheme), from any thread.
#[derive(Clone, Default, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Lets it end the waits of the threads in `cx`.
    pub(super) fn attach_to(&self, cx: &mut Cx) {
        static ASK_FOR_FUEL: Procedure = Procedure::new(&Code {
            name: "stop",
            args0: Some(|cx, _| cx.ask(Value::FALSE)),
            ..Code::NONE
        });
        cx.add_stop_flag(&self.0, &ASK_FOR_FUEL);
    }

    /// Stops the call that is running, or else the next. Scheme code cannot catch this. A primitive
    /// that is under way, such as a read, is not cut short.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

#[derive(Default)]
pub(super) struct Limits {
    pub steps: Option<u64>,
    /// Of those, the ones that the running call has not been given yet.
    steps_left: u64,
    pub interrupter: Interrupter,
}

impl Limits {
    #[inline]
    pub fn is_any_set(&self) -> bool {
        self.steps.is_some() || self.interrupter.0.load(Ordering::Relaxed)
    }

    /// Starts the count again.
    pub fn renew(&mut self) {
        self.steps_left = self.steps.unwrap_or(0);
    }

    pub fn left(&self) -> u64 {
        self.steps_left
    }

    /// Goes on with the count of a call that has waited.
    pub fn resume(&mut self, left: u64) {
        self.steps_left = left;
    }

    pub fn clear_interrupt(&mut self) {
        self.interrupter.0.store(false, Ordering::Relaxed);
    }

    /// The fuel to go on with.
    pub fn refill(&mut self) -> Result<i32, Error> {
        if self.interrupter.0.load(Ordering::Relaxed) {
            return Err(Error::of(ErrorKind::Interrupted, "the call was interrupted"));
        }
        let Some(limit) = self.steps else { return Ok(REFILL as i32) };
        let fuel = self.steps_left.min(REFILL);
        self.steps_left -= fuel;
        match fuel {
            0 => Err(Error::of(
                ErrorKind::OutOfSteps,
                format!("the call took more than {limit} steps"),
            )),
            fuel => Ok(fuel as i32),
        }
    }
}
