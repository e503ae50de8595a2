//! Threads within a call that a Rust program awaits.
//!
//! Such a call must not block its executor. So where the scheduler would sleep, it *suspends the call*: it asks
//! the Rust program, whose question is how many microseconds it may wait. Other calls may run meanwhile. They
//! get a caller of their own, which is the same thread to the program, and the suspended one is held.

use std::time::Duration;

use cargo_scheme_core::machine::{Code, Continuation, Cx, Outcome, Procedure, SiteId};
use cargo_scheme_core::value::{Pair, Value};

use super::context::{Context, Field};
use super::{Threads, Wait, with};

/// How the call that is running was made.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Manner {
    #[default]
    Blocking,
    Awaited,
    /// It is awaited, and others may start before it ends.
    Shared,
}

pub fn set_manner(cx: &mut Cx, manner: Manner) {
    *cx.state() = manner;
}

pub(super) fn may_get_other_calls(cx: &mut Cx) -> bool {
    *cx.state::<Manner>() == Manner::Shared && cx.pauses() == 0
}

/// How long the call may be left alone, if `question` is that of a suspension. The answer is true to go
/// on, and false to give up the call.
pub fn patience(question: Value) -> Option<Duration> {
    Some(Duration::from_micros(question.as_fixnum()?.try_into().ok()?))
}

impl Threads {
    pub(super) fn may_suspend_call(&self, cx: &mut Cx) -> bool {
        *cx.state::<Manner>() != Manner::Blocking && cx.pauses() == 0
    }

    /// No thread is running.
    pub(super) fn suspend_call(&mut self, cx: &mut Cx, patience: Duration) -> Outcome {
        let (suspended, stand_in) = (self.caller, self.add(cx, Value::NULL));
        self.all[stand_in].is_caller = true;
        Context::of(cx, stand_in).keep(cx, Continuation::EMPTY);
        self.make_caller(cx, stand_in);
        self.suspended_calls += 1;
        self.switch_to(cx, stand_in);
        cx.push(resume_call, &[Value::fixnum(suspended as i64)]);
        cx.ask(Value::fixnum(patience.as_micros() as i64))
    }

    /// Neither that one nor the present caller is running.
    fn make_caller(&mut self, cx: &mut Cx, number: usize) {
        let (old, new) = (Context::of(cx, self.caller), Context::of(cx, number));
        for field in [Field::Object, Field::Bindings, Field::Interrupts] {
            new.set(cx, field, old.take(field));
        }
        self.caller = number;
    }
}

fn resume_call(cx: &mut Cx, goes_on: Value, &[suspended]: &[Value; 1]) -> Outcome {
    with(cx, |threads, cx| {
        let (stand_in, suspended) = (threads.caller, suspended.as_fixnum()? as usize);
        threads.put_aside(cx);
        threads.make_caller(cx, suspended);
        threads.remove(cx, stand_in);
        threads.suspended_calls -= 1;
        if goes_on.is_true() {
            threads.look_around(cx);
            return threads.dispatch(cx);
        }
        threads.seize(cx, suspended);
        cx.exit(0)
    })
}

/// Where the result of a future is left for the thread that waits for it. It is a pair: of `#f` and the
/// thread's number while it waits, and then of a procedure and the value to call that with.
pub struct Promise(pub Pair);

impl Promise {
    pub fn new(cx: &mut Cx) -> Promise {
        Promise(Pair::new(cx, Value::FALSE, Value::FALSE))
    }

    /// What parks a thread until the promise that it is given is kept.
    pub fn procedure() -> Value {
        static AWAIT: Procedure = Procedure::new(&Code {
            name: "await",
            args1: Some(|cx, _, promise| cx.on_empty_stack(await_promise, promise)),
            ..Code::NONE
        });
        AWAIT.value()
    }

    pub fn keep(&self, cx: &mut Cx, receiver: Value, value: Value) {
        let thread = self.0.cdr().as_fixnum();
        self.0.set_car(cx, receiver);
        self.0.set_cdr(cx, value);
        // If the number has gone to another thread, that only looks again at what it waits for.
        with(cx, |threads, _| {
            let awaits = |&it: &usize| threads.all[it].wait.is_some_and(|wait| wait.is_for_future);
            thread.map(|it| it as usize).filter(awaits).inspect(|&it| threads.disturb(it));
        });
    }
}

fn await_promise(cx: &mut Cx, promise: Value) -> Outcome {
    let pair = promise.as_pair()?;
    if pair.car().is_true() {
        return cx.call_with_values(SiteId::NONE, pair.car(), pair.cdr());
    }
    pair.set_cdr(cx, Value::fixnum(cx.thread as i64));
    cx.push(|cx, _, &[promise]| await_promise(cx, promise), &[promise]);
    with(cx, |threads, cx| {
        threads.begin_wait(cx, Value::FALSE, Value::FALSE);
        threads.park(cx, Wait { is_for_future: true, ..Wait::default() })
    })
}
