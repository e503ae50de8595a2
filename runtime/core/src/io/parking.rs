//! Waiting, while a program has threads.
//!
//! A primitive then never waits. It leaves a [`Request`] here and fails as if a signal had come, and the
//! scheduler calls it again when it is worth another try. Devices know nothing of a `Cx`, which is why this
//! belongs to the thread of the process that is running one.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::time::Duration;

use super::waiting::Watch;
use crate::platform;

/// What ends a wait: any of the watches, or the program's uptime reaching the deadline.
pub struct Request {
    pub watches: Vec<Watch>,
    pub deadline: Option<Duration>,
}

thread_local! {
    static IS_ON: Cell<bool> = const { Cell::new(false) };
    static REQUEST: Cell<Option<Request>> = const { Cell::new(None) };
    static STIRRED: RefCell<Vec<Watch>> = const { RefCell::new(Vec::new()) };
}

#[inline]
pub fn is_on() -> bool {
    IS_ON.get()
}

pub fn set_on(is_on: bool) {
    IS_ON.set(is_on);
}

/// Lets `work` wait, since it cannot be started again.
pub fn without<T>(work: impl FnOnce() -> T) -> T {
    let before = IS_ON.replace(false);
    let result = work();
    IS_ON.set(before);
    result
}

/// Gives the error that the primitive is to fail with.
pub fn request(watches: &[Watch], deadline: Option<Duration>) -> io::Error {
    REQUEST.set(Some(Request { watches: watches.to_vec(), deadline }));
    ErrorKind::Interrupted.into()
}

/// The same, for what no descriptor tells of.
pub fn request_a_moment() -> io::Error {
    request(&[], Some(platform::uptime() + Duration::from_millis(2)))
}

pub fn take_request() -> Option<Request> {
    REQUEST.take()
}

/// Has the threads that wait for this descriptor try again, whichever way they watch it. The system will not
/// wake them if it is closed, or if another thread has moved its bytes to a buffer.
pub fn stir(watch: Watch) {
    if is_on() {
        STIRRED.with_borrow_mut(|stirred| stirred.push(watch));
    }
}

#[inline]
pub fn take_stirred() -> Option<Watch> {
    STIRRED.with_borrow_mut(Vec::pop)
}

/// The bytes that a sink has been given, and has not been able to pass on without waiting.
#[derive(Default)]
pub struct Backlog(VecDeque<u8>);

impl Backlog {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Passes on these and then `bytes`. If threads are parked, that is by `write_some` for as long as it does
    /// not block, and otherwise by `write_all`. After an error the rest is dropped.
    pub fn send(
        &mut self,
        bytes: &[u8],
        mut write_some: impl FnMut(&[u8]) -> io::Result<usize>,
        write_all: impl FnOnce(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        if !is_on() && self.is_empty() {
            return write_all(bytes);
        }
        self.0.extend(bytes);
        let mut unsent = std::mem::take(&mut self.0);
        if !is_on() {
            return write_all(unsent.make_contiguous());
        }
        while !unsent.is_empty() {
            match write_some(unsent.as_slices().0) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(count) => drop(unsent.drain(..count)),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    self.0 = unsent;
                    break;
                }
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}
