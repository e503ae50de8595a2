//! How a program ends when a signal asks it to: it leaves its `dynamic-wind` extents, as `exit` does.

use super::{Cx, Outcome, Stop, Uncaught, signals};
use crate::value::Value;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Termination {
    /// Signals are the business of the Rust program that this `Cx` is part of.
    Never,
    /// At the first poll after a signal.
    OnSignal,
    /// The `after` thunks are running, above so many paused runs.
    UnderWay { pauses: usize },
    /// They have run. A paused run that a callback resumes all the same ends at once.
    Done,
}

type Report = fn(&mut Cx, &Uncaught);

#[derive(Default)]
struct Reporter(Option<Report>);

impl Cx {
    /// Makes this the `Cx` of the process's program, which runs on this thread. `report` shows what an
    /// `after` thunk raises on the way out.
    pub(crate) fn terminate_on_signals(&mut self, report: Report) {
        self.state::<Reporter>().0 = Some(report);
        self.own_signals();
        self.termination = Termination::OnSignal;
        signals::listen();
    }

    /// Whether this is the `Cx` of the process's program.
    pub fn is_the_process(&self) -> bool {
        self.termination != Termination::Never
    }

    #[inline]
    pub(super) fn must_terminate(&self) -> bool {
        signals::received().is_some()
            && matches!(self.termination, Termination::OnSignal | Termination::Done)
    }

    /// Replaces the continuation by one that ends the run, and gives a value for that.
    pub(super) fn terminate(&mut self) -> Value {
        signals::acknowledge();
        self.scheduler.inspect(|scheduler| scheduler.return_to_caller(self));
        if self.termination == Termination::Done {
            self.registers.winders = Value::NULL;
        }
        self.termination = Termination::UnderWay { pauses: self.pauses() };
        self.registers.frames = Value::NULL;
        self.push(leave_extents, &[]);
        Value::UNSPECIFIED
    }

    /// Ends the run with what nothing has handled. If an `after` thunk has raised that on the way out,
    /// the other extents are still to be left.
    pub(super) fn give_up(&mut self, uncaught: Uncaught) -> Result<Value, Stop> {
        if self.termination != (Termination::UnderWay { pauses: self.pauses() }) {
            return Err(Stop::Uncaught(uncaught));
        }
        self.state::<Reporter>().0.inspect(|report| report(self, &uncaught));
        Ok(self.terminate())
    }
}

/// Each thunk runs without handlers: a `guard` around its extent would take the program back to work.
fn leave_extents(cx: &mut Cx, _: Value, _: &[Value; 0]) -> Outcome {
    let Some(after) = cx.leave_extent(cx.registers.winders) else {
        cx.termination = Termination::Done;
        return cx.exit(signals::shell_status());
    };
    cx.registers.handlers = Value::NULL;
    cx.push(leave_extents, &[]);
    cx.apply(after, &[])
}
