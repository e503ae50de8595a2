//! The queues in which threads wait for a mutex, a channel or each other.
//!
//! A queue is a pair of its first and its last entry, or of `#f`s. An entry is good only for the wait that it
//! was made in, so nothing has to find it when that ends in another way.

use std::cell::Cell;

use cargo_scheme_core::machine::Cx;
use cargo_scheme_core::value::{Argument, Pair, Value, Vector};

use super::context::{Context, Field};
use super::{Threads, Wakening};
use crate::events::Waiter;

#[derive(Clone, Copy)]
pub struct Queue(Pair);

impl Argument for Queue {
    const EXPECTED: &'static str = "a queue";

    #[inline]
    fn accept(value: Value) -> Option<Queue> {
        value.as_pair().map(Queue)
    }
}

/// A vector of the thread's number, the serial number of its wait, the next entry, the data for whoever
/// serves it, and a tag or `#f`.
#[derive(Clone, Copy)]
struct Entry(&'static [Cell<Value>; 5]);

const NEXT: usize = 2;
const DATA: usize = 3;
const TAG: usize = 4;

impl Entry {
    #[inline]
    fn of(value: Value) -> Option<Entry> {
        value.as_vector()?.cells().first_chunk().map(Entry)
    }

    #[inline]
    fn waiter(self) -> Waiter {
        let number = |index: usize| self.0[index].get().as_fixnum().unwrap_or(-1);
        Waiter { thread: number(0) as usize, serial: number(1) as u64 }
    }
}

impl Queue {
    #[inline]
    pub fn is_empty(self) -> bool {
        !self.0.car().is_true()
    }

    /// Takes out `entry`, which comes after `previous`.
    #[inline]
    fn unlink(self, cx: &mut Cx, previous: Value, entry: Entry) {
        // A dead entry that is old must not keep those after it alive.
        let next = entry.0[NEXT].replace(Value::FALSE);
        match Entry::of(previous) {
            Some(previous) => cx.heap.store(&previous.0[NEXT], next),
            None => self.0.set_car(cx, next),
        }
        if !next.is_true() {
            self.0.set_cdr(cx, previous);
        }
    }
}

impl Threads {
    /// Adds the running thread, which has begun a wait. With a `tag`, it gets a pair of that and what it is served.
    #[inline]
    pub(super) fn join_queue(&self, cx: &mut Cx, Queue(queue): Queue, data: Value, tag: Value) {
        let [thread, serial] =
            [cx.thread as i64, self.all[cx.thread].serial as i64].map(Value::fixnum);
        let entry = Vector::new(cx, &[thread, serial, Value::FALSE, data, tag]).value();
        match Entry::of(queue.cdr()) {
            Some(last) => cx.heap.store(&last.0[NEXT], entry),
            None => queue.set_car(cx, entry),
        }
        queue.set_cdr(cx, entry);
    }

    /// Ends the first wait that is not over, which gives `value`. Gives the data of its entry.
    #[inline]
    pub(super) fn serve(&mut self, cx: &mut Cx, queue: Queue, value: Value) -> Option<Value> {
        loop {
            let entry = Entry::of(queue.0.car())?;
            queue.unlink(cx, Value::FALSE, entry);
            let (waiter, tag) = (entry.waiter(), entry.0[TAG].get());
            if self.is_waiting(waiter) {
                let value = if tag.is_true() { cx.cons(tag, value) } else { value };
                Context::of(cx, waiter.thread).set(cx, Field::Subject, value);
                self.wake_thread(waiter.thread, Wakening::Served);
                return Some(entry.0[DATA].get());
            }
        }
    }

    /// Empties `queue`, and has its threads look again.
    pub fn wake_all(&mut self, cx: &mut Cx, queue: Queue) {
        while let Some(entry) = Entry::of(queue.0.car()) {
            queue.unlink(cx, Value::FALSE, entry);
            self.wake(entry.waiter());
        }
    }

    /// Takes out the first entry whose wait is over. Each thread that leaves unserved does, so they do not pile up.
    pub(super) fn tidy(&self, cx: &mut Cx, queue: Queue) {
        let (mut previous, mut next) = (Value::FALSE, queue.0.car());
        while let Some(entry) = Entry::of(next) {
            if !self.is_waiting(entry.waiter()) {
                return queue.unlink(cx, previous, entry);
            }
            (previous, next) = (next, entry.0[NEXT].get());
        }
    }
}
