//! Asking the Rust code that started a run, as `eval` asks the expander.
//!
//! The run pauses, and [`Cx::run`] returns the question. So whoever answers is no callback: it owns
//! its state, and no native frame of Scheme lies under it. Before it answers it may make other runs,
//! which have the paused one's handlers and extents. Their continuations end in a *barrier*: they may
//! leave through it, but cannot return to it once the answer has been given.

use super::extents::AllFrames;
use super::{Cx, Outcome, Registers, Request, SiteId, Stop};
use crate::value::{Value, Vector};

/// What stands for Rust code in the list of handlers. `(cargo-scheme control)` knows it too.
const RUST_HANDLER: Value = Value::FALSE;

pub(super) struct Paused {
    frames: Value,
    handlers: Value,
    winders: Value,
    /// The frame that the runs made during this pause return to.
    barrier: Value,
    /// A pair that the barrier knows this pause by.
    identity: Value,
    /// Whether one of those runs has left through the barrier. Then any answer is ignored.
    is_escaping: bool,
    /// The one that has asked.
    thread: usize,
}

impl Paused {
    pub fn values(&mut self) -> [&mut Value; 5] {
        let Paused { frames, handlers, winders, barrier, identity, .. } = self;
        [frames, handlers, winders, barrier, identity]
    }
}

impl Cx {
    /// Pauses the run, which stops with `question`.
    pub fn ask(&mut self, question: Value) -> Outcome {
        self.unwind(Request::Ask(question))
    }

    /// Goes on with the run that was paused last, which gets `value` for its question.
    #[inline]
    pub fn reply(&mut self, value: Value) -> Result<Value, Stop> {
        self.unpause();
        self.drive(Some(value))
    }

    /// The same, but the run calls `callee` in place of asking.
    pub fn answer(&mut self, callee: Value, arguments: &[Value]) -> Result<Value, Stop> {
        if !self.unpause() {
            let call = |cx: &mut Cx, arguments, &[callee]: &[Value; 1]| {
                cx.call_spread(SiteId::NONE, callee, 0, arguments)
            };
            self.push(call, &[callee]);
        }
        let arguments = self.list(arguments);
        self.drive(Some(arguments))
    }

    /// Takes the only paused run out, so that others can be made as if it were not there. They see
    /// none of its parameters' values.
    pub fn take_paused(&mut self) -> Value {
        self.unpause();
        let Registers { frames, handlers, winders, .. } = self.registers;
        self.unbind_parameters(winders);
        self.clear_continuation();
        Vector::new(self, &[frames, handlers, winders]).value()
    }

    /// Makes what [`Cx::take_paused`] gave the paused run again.
    pub fn restore_paused(&mut self, run: Value) {
        let part = |index| run.as_vector().and_then(|it| it.get(index)).unwrap_or(Value::NULL);
        let registers = &mut self.registers;
        (registers.frames, registers.handlers, registers.winders) = (part(0), part(1), part(2));
        self.rebind_parameters(self.registers.winders);
        self.pause();
        self.clear_continuation();
    }

    /// Lets `work` make runs in the middle of this one. It is for a frame that the driver has just
    /// resumed, under which no native frame holds a value.
    pub fn while_paused<T>(&mut self, work: impl FnOnce(&mut Cx) -> T) -> T {
        self.pause();
        self.clear_continuation();
        let result = work(self);
        self.unpause();
        self.begin_run();
        result
    }

    /// Gives whether the run is escaping.
    #[inline]
    fn unpause(&mut self) -> bool {
        let Paused { frames, handlers, winders, is_escaping, .. } =
            self.registers.paused.pop().expect("a run has asked");
        (self.registers.frames, self.registers.handlers, self.registers.winders) =
            (frames, handlers, winders);
        is_escaping
    }

    /// Ends the run that was paused last, with no answer.
    pub fn abandon(&mut self) {
        self.registers.winders =
            self.registers.paused.pop().map_or(Value::NULL, |paused| paused.winders);
        self.end_run();
    }

    /// The threads whose runs are paused, innermost last.
    pub fn paused_threads(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.registers.paused.iter().map(|paused| paused.thread)
    }

    /// How many runs are paused.
    #[inline]
    pub fn pauses(&self) -> usize {
        self.registers.paused.len()
    }

    /// Makes the Rust code that is about to start a run the innermost handler of that run's errors: it
    /// gets them as [`Stop::Uncaught`]. It has no value to give to `raise-continuable`, which passes it by.
    pub fn catch_errors_of_next_run(&mut self) {
        self.registers.handlers = self.cons(RUST_HANDLER, self.registers.handlers);
    }

    /// The handlers up to the innermost Rust code that catches errors. An error that they decline, even
    /// by `raise-continuable` as `guard` does, is for that code.
    pub(super) fn handlers_of_this_run(&mut self) -> Value {
        let mut all = self.registers.handlers;
        if self.registers.paused.is_empty() {
            // A continuation may have been entered again after its Rust code returned.
            while let Some(gone) = all.as_pair().filter(|it| it.car() == RUST_HANDLER) {
                all = gone.cdr();
            }
            return all;
        }
        self.list(&Vec::from_iter(all.items().take_while(|&handler| handler != RUST_HANDLER)))
    }

    #[inline]
    pub(super) fn pause(&mut self) {
        let identity = self.cons(Value::NULL, Value::NULL);
        let barrier = self.lone_frame(return_to_rust, &[identity]);
        let Registers { frames, handlers, winders, .. } = self.registers;
        let (is_escaping, thread) = (false, self.thread);
        let paused = Paused { frames, handlers, winders, barrier, identity, is_escaping, thread };
        self.registers.paused.push(paused);
    }

    /// Sets up the continuation that a new run starts with.
    #[inline]
    pub(super) fn clear_continuation(&mut self) {
        let registers = &mut self.registers;
        (registers.frames, registers.handlers, registers.winders) = match registers.paused.last() {
            Some(paused) => (paused.barrier, paused.handlers, paused.winders),
            None => (Value::NULL, Value::NULL, Value::NULL),
        };
    }

    /// If `frames` lie beyond the barrier, stops this run. The paused one will then return `value` to
    /// them, whatever it is answered.
    #[cold]
    pub(super) fn check_barrier(&mut self, frames: Value, value: Value) -> Result<(), Stop> {
        let Some(paused) = self.registers.paused.last().filter(|it| it.thread == self.thread)
        else {
            return Ok(());
        };
        let mut all = AllFrames { frames, extents: self.registers.winders };
        if all.any(|frame| frame.value() == paused.barrier) {
            return Ok(());
        }
        let escape =
            self.lone_frame(|cx, _, &[frames, value]| cx.resume(frames, value), &[frames, value]);
        let registers = &mut self.registers;
        if let Some(paused) = registers.paused.last_mut() {
            (paused.frames, paused.handlers, paused.winders, paused.is_escaping) =
                (escape, registers.handlers, registers.winders, true);
        }
        Err(Stop::Escaped)
    }
}

fn return_to_rust(cx: &mut Cx, value: Value, &[identity]: &[Value; 1]) -> Outcome {
    if cx.registers.paused.last().is_some_and(|paused| paused.identity == identity) {
        return Some(value);
    }
    cx.fail("a continuation returns into Rust code that has already returned", &[])
}
