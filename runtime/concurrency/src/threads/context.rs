//! The values that belong to each thread.
//!
//! They are rows of one vector in the heap. As roots, a hundred thousand threads would be scanned by every
//! collection; there, the write barrier picks out the few that have run.

use std::cell::Cell;

use cargo_scheme_core::machine::{Continuation, Cx, Singleton};
use cargo_scheme_core::value::{Value, Vector};

/// Each is `#f` while it has nothing to hold.
#[derive(Clone, Copy)]
pub enum Field {
    /// What programs know the thread by.
    Object,
    /// A thunk that ends the thread, for when Rust has dropped its continuation.
    Ending,
    // Its continuation, while it is not running.
    Frames,
    Handlers,
    Winders,
    /// A list of the bindings that it has outside every `parameterize`.
    Bindings,
    /// What it waits for, in the terms of `(cargo-scheme threads waiting)`: a pair that starts with the words for
    /// that sort of thing. A wait for a time, a device or a future has none, and is no part of a deadlock.
    Reason,
    /// While it waits, the thing itself. Then, the value that it has been served, or the report of a deadlock.
    Subject,
    /// A list of the thunks that it is to call before it goes on.
    Interrupts,
}

const FIELDS: usize = Field::Interrupts as usize + 1;

/// Like any value, it is good until the next collection. It is also good only until another is added.
#[derive(Clone, Copy)]
pub struct Context(&'static [Cell<Value>; FIELDS]);

#[inline]
fn rows(cx: &Cx) -> &'static [Cell<Value>] {
    cx.hook(Singleton::Threads).and_then(Value::as_vector).map_or(&[], Vector::cells)
}

impl Context {
    #[inline]
    pub fn of(cx: &Cx, thread: usize) -> Context {
        Context(&rows(cx).as_chunks().0[thread])
    }

    /// Makes room for the thread of the next number, if there is none.
    pub fn add(cx: &mut Cx, thread: usize) {
        let old = rows(cx);
        if old.len() <= thread * FIELDS {
            let cell = |index| old.get(index).map_or(Value::FALSE, Cell::get);
            let new = Vector::from_fn(cx, (thread + thread / 2 + 8) * FIELDS, cell);
            cx.swap_hook(Singleton::Threads, new.value());
        }
    }

    #[inline]
    pub fn get(self, field: Field) -> Value {
        self.0[field as usize].get()
    }

    #[inline]
    pub fn set(self, cx: &mut Cx, field: Field, value: Value) {
        cx.heap.store(&self.0[field as usize], value);
    }

    #[inline]
    pub fn take(self, field: Field) -> Value {
        self.0[field as usize].replace(Value::FALSE)
    }

    pub fn clear(self) {
        self.0.iter().for_each(|cell| cell.set(Value::FALSE));
    }

    #[inline]
    pub fn keep(self, cx: &mut Cx, Continuation { frames, handlers, winders }: Continuation) {
        self.set(cx, Field::Frames, frames);
        self.set(cx, Field::Handlers, handlers);
        self.set(cx, Field::Winders, winders);
    }

    /// Takes the running thread, which is this one, out of the machine.
    #[inline]
    pub fn save(self, cx: &mut Cx) {
        let continuation = cx.take_continuation();
        self.swap_bindings(cx);
        self.keep(cx, continuation);
    }

    /// Undoes that.
    #[inline]
    pub fn load(self, cx: &mut Cx) {
        self.swap_bindings(cx);
        let [frames, handlers, winders] =
            [Field::Frames, Field::Handlers, Field::Winders].map(|field| self.take(field));
        cx.put_continuation(Continuation { frames, handlers, winders });
    }

    #[inline]
    fn swap_bindings(self, cx: &mut Cx) {
        let bindings = self.get(Field::Bindings).items().filter_map(Value::as_pair);
        bindings.for_each(|binding| cx.swap_binding(binding));
    }
}
