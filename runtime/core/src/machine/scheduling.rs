//! What the machine offers to a scheduler of threads, and what it asks of one.
//!
//! A thread is a continuation. So all that a switch needs is an empty native stack, and to exchange three
//! registers. The scheduler itself is in the part `concurrency`, which few programs link.

use std::mem;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Cx, Outcome, Procedure, Request};
use crate::data::parameter::Parameter;
use crate::value::Value;

pub trait Scheduler {
    /// A run starts, or goes on after a pause.
    fn enter(&self, cx: &mut Cx);

    /// A run has ended or paused. This includes [`Scheduler::return_to_caller`].
    fn leave(&self, cx: &mut Cx);

    /// The running thread has taken the steps of its slice. The native stack is empty.
    fn end_slice(&self, cx: &mut Cx);

    /// If the primitive that has just failed would only have had to wait, a thunk that parks the thread.
    fn parking(&self, cx: &mut Cx) -> Option<Value>;

    /// Whether the scheduler will see to it that this handler of a signal is called.
    fn takes_handler(&self, cx: &mut Cx, thunk: Value) -> bool;

    /// The run is to end. So the thread that Rust called must be the running one, whichever ran last.
    fn return_to_caller(&self, cx: &mut Cx);

    /// The running thread is about to call `parameter` with a value.
    fn will_set(&self, cx: &mut Cx, parameter: Parameter);

    /// The process is about to end.
    fn conclude(&self, cx: &mut Cx);
}

/// The registers that each thread has its own of.
#[derive(Clone, Copy)]
pub struct Continuation {
    pub frames: Value,
    pub handlers: Value,
    pub winders: Value,
}

impl Continuation {
    pub const EMPTY: Continuation =
        Continuation { frames: Value::NULL, handlers: Value::NULL, winders: Value::NULL };
}

/// The flags by which other threads of the process stop the code. Code that runs looks at them itself. For code
/// that waits, each has a thunk to call.
#[derive(Default)]
struct StopFlags(Vec<(Arc<AtomicBool>, &'static Procedure)>);

impl Cx {
    /// Unwinds, and then calls `work` in place of the running primitive, which `Calls`. No other code runs
    /// between the two.
    #[inline]
    pub fn on_empty_stack(&mut self, work: fn(&mut Cx, Value) -> Outcome, value: Value) -> Outcome {
        self.unwind(Request::Switch(work, value))
    }

    /// Takes the continuation out of the registers, when the native stack is empty. Its parameters get
    /// the values that they have outside it.
    #[inline]
    pub fn take_continuation(&mut self) -> Continuation {
        let registers = &mut self.registers;
        let [frames, handlers, winders] =
            [&mut registers.frames, &mut registers.handlers, &mut registers.winders]
                .map(|register| mem::replace(register, Value::NULL));
        if winders != Value::NULL {
            self.unbind_parameters(winders);
        }
        Continuation { frames, handlers, winders }
    }

    /// Undoes that.
    #[inline]
    pub fn put_continuation(&mut self, Continuation { frames, handlers, winders }: Continuation) {
        let registers = &mut self.registers;
        (registers.frames, registers.handlers, registers.winders) = (frames, handlers, winders);
        if winders != Value::NULL {
            self.rebind_parameters(winders);
        }
    }

    /// The frames of a thread that has yet to call `thunk`.
    pub fn frames_calling(&mut self, thunk: Value) -> Value {
        self.lone_frame(|cx, _, &[thunk]| cx.apply(thunk, &[]), &[thunk])
    }

    pub fn add_stop_flag(&mut self, flag: &Arc<AtomicBool>, stop: &'static Procedure) {
        self.state::<StopFlags>().0.push((Arc::clone(flag), stop));
    }

    /// The thunk of a flag that has been raised.
    pub fn stopper(&self) -> Option<Value> {
        let mut flags = self.existing_state::<StopFlags>()?.0.iter();
        flags.find(|(flag, _)| flag.load(Ordering::Relaxed)).map(|(_, stop)| stop.value())
    }

    /// Whether the driver has a signal to see to, after the next collection.
    pub fn is_signalled(&self) -> bool {
        self.must_terminate() || self.has_signals_to_handle()
    }

    /// Whether a signal's handler may yet be called.
    pub fn handles_signals(&self) -> bool {
        super::signals::are_handled() && self.heap.stack_limit.is_of_program()
    }
}
