//! The loop at the bottom of the native stack.

use std::mem;

use super::frames::Frame;
use super::{Cx, FaultKind, Outcome, Singleton, Site, SiteId, signals, stack};
use crate::data::condition;
use crate::heap::Shortage;
use crate::value::{Pair, Value};

/// What the driver is to do once the stack has unwound.
#[derive(Clone, Copy)]
pub(super) enum Request {
    /// Nothing but go on, after collecting if the heap wants it.
    Poll,
    /// Call the procedure with the continuation.
    Capture {
        receiver: Value,
        rewind: Value,
    },
    /// Drop the continuation, and give the value to these frames.
    Resume {
        frames: Value,
        value: Value,
    },
    /// Call the scheduler's function with the value.
    Switch(fn(&mut Cx, Value) -> Outcome, Value),
    /// Call the procedure with this list of arguments, on behalf of a primitive.
    Call {
        callee: Value,
        arguments: Value,
        retries: bool,
    },
    /// Give the value to the current handler, which must not return.
    Raise(Value),
    /// The same, with a condition made from the fault.
    Fault,
    /// Pause, and give the question to the caller of the run.
    Ask(Value),
    Exit(i32),
}

/// Why a run ended without a value.
#[derive(Debug)]
pub enum Stop {
    Exit(i32),
    Uncaught(Uncaught),
    /// It is paused until [`Cx::answer`] or [`Cx::abandon`]. The question is good until the next run;
    /// `#f` asks for fuel.
    Asked(Value),
    /// It was made during a pause, and called a continuation from outside. That call is completed
    /// when the paused run is answered.
    Escaped,
}

#[derive(Debug)]
pub struct Uncaught {
    /// What was raised. It is good until the next run.
    pub payload: Value,
    /// The calls that were under way, innermost first, each with how often it repeats.
    pub backtrace: Vec<(Site, usize)>,
}

impl Cx {
    /// Calls a procedure from Rust. Collections happen here, so all other values must be rooted.
    #[inline]
    pub fn run(&mut self, callee: Value, arguments: &[Value]) -> Result<Value, Stop> {
        let base = stack::pointer();
        self.renew_stack_limit(base);
        self.begin_run();
        match self.apply(callee, arguments) {
            Some(value) if !self.heap.wants_collection() => {
                self.end_run();
                Ok(value)
            }
            outcome => self.drive(outcome),
        }
    }

    /// Runs the module instance of this name, after its imports.
    pub fn run_instance(&mut self, name: Value) -> Result<Value, Stop> {
        self.push(|cx, _, &[name]| cx.invoke(name), &[name]);
        self.drive(Some(Value::UNSPECIFIED))
    }

    /// Unwinds, then calls `callee` in place of the running primitive, which `Transfers`.
    pub fn hand_over<T>(&mut self, callee: Value, arguments: &[Value]) -> Option<T> {
        let arguments = self.list(arguments);
        self.unwind(Request::Call { callee, arguments, retries: false })
    }

    /// The same, but the primitive is called again when `callee` returns.
    pub fn retry_after<T>(&mut self, callee: Value, arguments: &[Value]) -> Option<T> {
        let arguments = self.list(arguments);
        self.unwind(Request::Call { callee, arguments, retries: true })
    }

    /// Saves the call of `primitive` that is unwinding, if it asked to be made again. So it is if it has
    /// failed only because a signal's handler is to run, or because it would have had to wait.
    #[cold]
    #[inline(never)]
    pub fn save_retry(&mut self, primitive: Value, arguments: &[Option<Value>]) -> Outcome {
        match self.request {
            Request::Call { retries: true, .. } => {}
            Request::Fault | Request::Raise(_) if signals::take_cut_wait() => self.dismiss_fault(),
            Request::Fault => {
                let park = self.scheduler?.parking(self)?;
                self.retry_after::<()>(park, &[]);
            }
            _ => return None,
        }
        let given = arguments.iter().flatten();
        let arguments = given.rfold(Value::NULL, |rest, &it| Pair::new(self, it, rest).value());
        self.save(call_with_list, SiteId::NONE, &[primitive, arguments])
    }

    /// Raises `payload`, not continuably.
    pub fn raise<T>(&mut self, payload: Value) -> Option<T> {
        self.unwind(Request::Raise(payload))
    }

    /// Ends the run at once.
    pub fn exit<T>(&mut self, status: i32) -> Option<T> {
        self.unwind(Request::Exit(status))
    }

    #[inline]
    pub(super) fn unwind<T>(&mut self, request: Request) -> Option<T> {
        self.request = request;
        None
    }

    /// Goes on from `outcome`, which is that of a call whose continuation is the frames.
    #[inline(never)]
    pub(super) fn drive(&mut self, outcome: Outcome) -> Result<Value, Stop> {
        let base = stack::pointer();
        self.begin_run();
        // The common results are made anew, since a copy of the whole would wait for its stores.
        match self.resume_frames(base, outcome) {
            Ok(value) => {
                self.end_run();
                Ok(value)
            }
            Err(Stop::Asked(question)) => {
                self.pause();
                self.end_run();
                Err(Stop::Asked(question))
            }
            stop => {
                self.end_run();
                stop
            }
        }
    }

    #[inline]
    pub(super) fn begin_run(&mut self) {
        self.scheduler.inspect(|scheduler| scheduler.enter(self));
    }

    #[inline]
    pub(super) fn end_run(&mut self) {
        self.scheduler.inspect(|scheduler| scheduler.leave(self));
        self.registers.abandoned = self.registers.winders;
        self.clear_continuation();
    }

    fn resume_frames(&mut self, base: usize, mut outcome: Outcome) -> Result<Value, Stop> {
        self.renew_stack_limit(base);
        loop {
            let mut value = loop {
                if let Some(result) = outcome {
                    break result;
                }
                outcome = self.serve_request(base)?;
            };
            if self.heap.wants_collection() {
                value = self.collect(value)?;
                self.renew_stack_limit(base);
            }
            let Some(frame) = Frame::of(self.registers.frames) else { return Ok(value) };
            self.registers.frames = frame.next();
            outcome = frame.resume(self, value);
        }
    }

    #[inline]
    fn renew_stack_limit(&mut self, base: usize) {
        if !self.heap.wants_collection() {
            self.heap.stack_limit.set(base.saturating_sub(self.stack.next()));
            // The driver looks for a signal after each collection.
            if self.stack.collects_early() || self.must_terminate() || self.has_signals_to_handle()
            {
                self.heap.request_collection();
            }
        }
    }

    #[cold]
    fn collect(&mut self, value: Value) -> Result<Value, Stop> {
        self.registers.result = value;
        self.release_ended_leases();
        let fits = self.heap.collect(&mut self.registers);
        let value = mem::replace(&mut self.registers.result, Value::NULL);
        let message = match fits {
            _ if self.must_terminate() => return Ok(self.terminate()),
            Ok(()) if self.is_recursion_too_deep() => "out of memory: the recursion is too deep",
            Ok(()) => {
                if self.scheduler.is_some() {
                    // A few steps that allocate much may have taken long.
                    self.fuel.set_slice(0);
                }
                if self.has_signals_to_handle() {
                    self.handle_signals(value);
                }
                return Ok(self.interrupt(Singleton::CollectHandler, value));
            }
            Err(Shortage::Limit) => "out of memory: the heap has passed its limit",
            Err(Shortage::System) => "out of memory: the system gives the heap no more",
        };
        let payload = condition::from_fault(self, FaultKind::Restriction, None, message, &[]);
        self.note_origin_briefly(payload);
        self.call_handler(payload)
    }

    /// Has the procedure in `hook`, if there is one, called before the continuation gets `value`. That
    /// empties the hook, so the procedure is not interrupted by itself.
    pub(super) fn interrupt(&mut self, hook: Singleton, value: Value) -> Value {
        let handler = self.swap_hook(hook, Value::FALSE);
        if handler.is_true() {
            self.call_before(handler, value);
        }
        value
    }

    /// Has `thunk` called before the continuation gets `value`.
    pub fn call_before(&mut self, thunk: Value, value: Value) {
        self.push(|_, _, &[value]| Some(value), &[value]);
        self.push(|cx, _, &[thunk]| cx.apply(thunk, &[]), &[thunk]);
    }

    /// Does what the unwinding was for. A value in the outcome is for the continuation's first frame.
    #[inline]
    fn serve_request(&mut self, base: usize) -> Result<Outcome, Stop> {
        if let Some((innermost, outermost)) = self.unwound.take() {
            outermost.link(self.registers.frames);
            self.registers.frames = innermost.value();
        }
        let frames = mem::take(&mut self.unwound_count);
        if !matches!(
            self.request,
            Request::Capture { .. } | Request::Resume { .. } | Request::Switch(..)
        ) {
            if matches!(self.request, Request::Poll) && !self.heap.wants_collection() {
                self.stack.adapt(frames);
            }
            self.renew_stack_limit(base);
        }
        let outcome = match self.request {
            Request::Poll if self.fuel.left < 0 => Some(self.refuel()?),
            Request::Poll => Some(Value::UNSPECIFIED),
            Request::Capture { receiver, rewind } => {
                self.request = Request::Poll;
                let continuation = self.continuation(rewind);
                self.apply(receiver, &[continuation])
            }
            Request::Resume { frames, value } => {
                (self.request, self.registers.frames) = (Request::Poll, frames);
                if !self.registers.paused.is_empty() {
                    self.check_barrier(frames, value)?;
                }
                Some(value)
            }
            Request::Switch(work, value) => {
                self.request = Request::Poll;
                work(self, value)
            }
            Request::Ask(question) => {
                self.request = Request::Poll;
                return Err(Stop::Asked(question));
            }
            _ => Some(self.serve_exception()?),
        };
        Ok(outcome)
    }

    #[cold]
    fn serve_exception(&mut self) -> Result<Value, Stop> {
        let payload = match mem::replace(&mut self.request, Request::Poll) {
            // A primitive that waits fails when a signal comes, and no handler is to see that.
            Request::Fault if self.must_terminate() => return Ok(self.terminate()),
            Request::Exit(status) => return Err(Stop::Exit(status)),
            Request::Call { callee, arguments, .. } => {
                self.push(call_with_list, &[callee, arguments]);
                return Ok(Value::UNSPECIFIED);
            }
            Request::Raise(payload) => payload,
            Request::Fault => self.take_fault(),
            Request::Poll
            | Request::Capture { .. }
            | Request::Resume { .. }
            | Request::Switch(..)
            | Request::Ask(_) => {
                unreachable!("served without a handler")
            }
        };
        self.note_origin(payload, Cx::place);
        self.call_handler(payload)
    }

    /// Arranges for the current handler to get `payload`, under the handlers outside it.
    fn call_handler(&mut self, payload: Value) -> Result<Value, Stop> {
        if self.registers.handlers == Value::NULL && self.hook(Singleton::BaseHandler).is_some() {
            let base = self.swap_hook(Singleton::BaseHandler, Value::FALSE);
            self.registers.handlers = self.list(&[base]);
        }
        let Some(handlers) = self.handlers_of_this_run().as_pair() else {
            return self.give_up(Uncaught { payload, backtrace: self.backtrace() });
        };
        self.registers.handlers = handlers.cdr();
        self.push(handler_returned, &[payload]);
        self.push(|cx, payload, &[handler]| cx.apply(handler, &[payload]), &[handlers.car()]);
        Ok(payload)
    }
}

fn call_with_list(cx: &mut Cx, _: Value, &[callee, arguments]: &[Value; 2]) -> Outcome {
    cx.call_spread(SiteId::NONE, callee, 0, arguments)
}

fn handler_returned(cx: &mut Cx, _: Value, &[payload]: &[Value; 1]) -> Outcome {
    let message = "a handler returned from a non-continuable exception";
    cx.fail_as(FaultKind::NonContinuable, message, &[payload])
}
