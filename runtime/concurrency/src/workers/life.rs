//! A worker on its own thread, from its first heap to its ending.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use cargo_scheme_core::data::condition;
use cargo_scheme_core::io::{parking, port, printer, waiting};
use cargo_scheme_core::machine::{Code, Cx, FaultKind, Outcome, Procedure, Root, Stop, Uncaught};
use cargo_scheme_core::primitives::procedure;
use cargo_scheme_core::value::{Closure, Value};

use super::message::Message;
use super::parcel::Uncopyable;
use super::{Ending, Seed, Worker};
use crate::events::mailbox::{Letter, lock};
use crate::threads;

/// How long a failure may wait for a thread to join its worker, before it is reported.
const GRACE: Duration = Duration::from_millis(500);

type Progress = Result<Value, Stop>;

/// What a heap knows of its place in the family.
#[derive(Default)]
pub struct Role {
    /// That of its worker, if it is one's.
    number: usize,
    /// It is taken when the worker's run starts.
    seed: Option<Arc<Seed>>,
    is_stopped: bool,
    answer_callback: Option<fn(&mut Cx, Value) -> Progress>,
    /// Scheme's `exit`, in a heap that has started a worker.
    pub exit: Option<Root>,
}

/// Gives a worker the way to call the Rust procedures that take a `Scheme`.
pub fn answer_callbacks_by(cx: &mut Cx, answer: fn(&mut Cx, Value) -> Progress) {
    cx.state::<Role>().answer_callback = Some(answer);
}

pub fn own_name(cx: &Cx) -> String {
    format!("worker {}", cx.existing_state::<Role>().map_or(0, |role| role.number))
}

/// A thunk that ends the program, for a worker that has called `exit`.
pub fn exiting(cx: &mut Cx, status: i32) -> Value {
    fn call(cx: &mut Cx, this: Value) -> Outcome {
        let exit = cx.state::<Role>().exit.map_or(procedure::exit_now.value(), |it| *cx.root(it));
        cx.apply(exit, &[this.as_closure()?.captured(0)])
    }
    static CODE: Code = Code { name: "exit", args0: Some(call), ..Code::NONE };
    Closure::new(cx, &CODE, &[Value::fixnum(status.into())]).value()
}

/// A thunk that ends the worker which calls it.
pub fn stopping() -> Value {
    fn stop(cx: &mut Cx, _: Value) -> Outcome {
        cx.state::<Role>().is_stopped = true;
        cx.exit(0)
    }
    static STOP: Procedure =
        Procedure::new(&Code { name: "stop", args0: Some(stop), ..Code::NONE });
    STOP.value()
}

impl Worker {
    pub(super) fn live(&self, seed: Arc<Seed>) {
        let family = &self.mailbox.family;
        // Its heap is gone before anyone hears of its end, and so are its files and its hold on channels.
        let ending = catch_unwind(AssertUnwindSafe(|| self.work(seed)))
            .unwrap_or_else(|_| Some(Ending::Failed("the worker has panicked".into())));
        let has_failed = matches!(ending, Some(Ending::Raised(_) | Ending::Failed(_)));
        family.remove_worker(&self.mailbox, || {
            if ending.is_some_and(|ending| self.ending.set(ending).is_ok()) {
                self.done.close();
            }
        });
        if has_failed {
            let _ = parking::without(|| waiting::sleep(GRACE));
            family.report_failures(|number| number == self.number);
        }
    }

    /// It has no ending if it was stopped, or has called `exit`.
    fn work(&self, seed: Arc<Seed>) -> Option<Ending> {
        static START: Procedure = Procedure::new(&Code {
            name: "worker",
            args0: Some(|cx, _| {
                let thunk = cx.state::<Role>().seed.take()?.plant(cx)?;
                cx.apply(thunk, &[])
            }),
            ..Code::NONE
        });
        let cx = &mut Cx::from_outline(&seed.outline);
        *cx.state() = Role { number: self.number, seed: Some(seed), ..Role::default() };
        threads::start(cx, Arc::clone(&self.mailbox));
        let (ending, exit) = match call(cx, START.value()) {
            Ok(value) => (Some(self.returned(cx, value)), None),
            Err(Stop::Uncaught(uncaught)) => (Some(self.raised(cx, &uncaught)), None),
            Err(Stop::Exit(status)) if !cx.state::<Role>().is_stopped => (None, Some(status)),
            Err(_) => (None, None),
        };
        while let Some(after) = exit.is_none().then(|| cx.leave_abandoned_extent()).flatten() {
            // Whatever goes wrong in that, the other extents are still to be left.
            let _ = call(cx, after);
        }
        let flushed = port::flush_all(cx).and(port::take_lost_output());
        exit.inspect(|&status| self.mailbox.family.tell_program(Letter::Exit(status)));
        match (ending, flushed) {
            (Some(Ending::Returned(_)), Err(error)) => Some(self.failed(error.to_string())),
            (ending, _) => ending,
        }
    }

    fn returned(&self, cx: &mut Cx, value: Value) -> Ending {
        Message::pack(cx, value, Uncopyable::Fails).map(Ending::Returned).unwrap_or_else(|| {
            let payload = cx.take_fault();
            self.raised(cx, &Uncaught { payload, backtrace: Vec::new() })
        })
    }

    fn raised(&self, cx: &mut Cx, uncaught: &Uncaught) -> Ending {
        let Some(message) = Message::pack(cx, uncaught.payload, Uncopyable::GetsStandIn) else {
            cx.dismiss_fault();
            return self.failed(printer::describe(cx, uncaught.payload));
        };
        let report = uncaught.report_as(cx, &format!("error in worker {}", self.number));
        lock(&self.mailbox.family.unreported).push((self.number, report));
        Ending::Raised(message)
    }

    fn failed(&self, reason: String) -> Ending {
        let report = format!("error in worker {}: {reason}\n", self.number);
        lock(&self.mailbox.family.unreported).push((self.number, report));
        Ending::Failed(reason)
    }
}

/// Calls `thunk`, and answers what it asks.
fn call(cx: &mut Cx, thunk: Value) -> Progress {
    let mut progress = cx.run(thunk, &[]);
    while let Err(Stop::Asked(question)) = progress {
        let is_callback = question.as_pair().is_some_and(|it| it.car().as_closure().is_some());
        progress = match cx.state::<Role>().answer_callback.filter(|_| is_callback) {
            Some(answer) => answer(cx, question),
            None => {
                let message = "a worker cannot evaluate or expand code";
                let payload = condition::from_fault(cx, FaultKind::Restriction, None, message, &[]);
                cx.answer(procedure::raise.value(), &[payload])
            }
        };
    }
    progress
}
