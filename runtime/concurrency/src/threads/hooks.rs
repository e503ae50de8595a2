//! What the machine tells the scheduler.

use cargo_scheme_core::data::parameter::Parameter;
use cargo_scheme_core::io::parking;
use cargo_scheme_core::machine::{Code, Cx, Outcome, Procedure, Scheduler};
use cargo_scheme_core::value::Value;

use super::{Threads, parameters, with};

pub struct Hooks;

impl Scheduler for Hooks {
    fn enter(&self, _: &mut Cx) {
        parking::set_on(true);
    }

    fn leave(&self, cx: &mut Cx) {
        with(cx, |threads, cx| {
            threads.return_to_anchor(cx);
            threads.wake_stirred();
        });
        parking::set_on(false);
    }

    fn end_slice(&self, cx: &mut Cx) {
        cx.push(|cx, _, []| with(cx, Threads::end_slice), &[]);
    }

    fn parking(&self, cx: &mut Cx) -> Option<Value> {
        static PARK: Procedure =
            Procedure::new(&Code { name: "park", args0: Some(park), ..Code::NONE });
        let request = Box::new(parking::take_request()?);
        with(cx, |threads, cx| threads.all[cx.thread].request = Some(request));
        Some(PARK.value())
    }

    fn takes_handler(&self, cx: &mut Cx, thunk: Value) -> bool {
        with(cx, |threads, cx| {
            let is_alone = threads.count() == 1 && threads.all[cx.thread].wait.is_none();
            if !is_alone {
                threads.interrupt(cx, threads.caller, thunk);
            }
            !is_alone
        })
    }

    fn return_to_caller(&self, cx: &mut Cx) {
        with(cx, Threads::return_to_anchor);
    }

    fn will_set(&self, cx: &mut Cx, parameter: Parameter) {
        parameters::make_own(cx, parameter);
    }

    fn conclude(&self, cx: &mut Cx) {
        with(cx, |threads, _| threads.mailbox.family.report_failures(|_| true));
    }
}

/// The driver calls this, so the native stack is empty.
fn park(cx: &mut Cx, _: Value) -> Outcome {
    with(cx, |threads, cx| match threads.all[cx.thread].request.take() {
        Some(request) => threads.park_for(cx, *request),
        // A handler has come between, and has had a wait of its own.
        None => Some(Value::TRUE),
    })
}
