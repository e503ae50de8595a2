//! The procedures that a program gives the runtime to call, and the timer.

use crate::machine::signals::Signal;
use crate::machine::{Cx, Outcome, Singleton};
use crate::value::{Argument, Value};

struct Hook(Singleton);

impl Argument for Hook {
    const EXPECTED: &'static str = "the name of a hook";

    fn accept(value: Value) -> Option<Hook> {
        Some(Hook(match value.as_symbol()?.name() {
            "collected" => Singleton::CollectHandler,
            "unhandled" => Singleton::BaseHandler,
            "called-from-c" => Singleton::ForeignDispatcher,
            "print-parameters" => Singleton::PrintParameters,
            _ => return None,
        }))
    }
}

/// Gives what the hook held. `#f` is nothing.
fn swap_hook(cx: &mut Cx, Hook(hook): Hook, value: Value) -> Outcome {
    Some(cx.swap_hook(hook, value))
}

impl Argument for Signal {
    const EXPECTED: &'static str = "interrupt, terminate or hangup";

    fn accept(value: Value) -> Option<Signal> {
        Some(match value.as_symbol()?.name() {
            "interrupt" => Signal::Interrupt,
            "terminate" => Signal::Terminate,
            "hangup" => Signal::Hangup,
            _ => return None,
        })
    }
}

// The compiler looks for the next three in a program, since its code must be ready for them.

/// Has `handler` called after so many steps, or never if that is 0. Gives the steps that were left.
fn set_timer(cx: &mut Cx, ticks: usize, handler: Value) -> Outcome {
    cx.swap_hook(Singleton::TimerHandler, handler);
    Some(Value::fixnum(cx.fuel.set_timer((ticks > 0).then_some(ticks as i64)).unwrap_or(0)))
}

/// `printer` gets a list of the text and the records that have writers, the port, and whether to `write`.
fn set_record_printer(cx: &mut Cx, printer: Value) -> Outcome {
    Some(cx.swap_hook(Singleton::RecordPrinter, printer))
}

fn set_signal_handler(cx: &mut Cx, signal: Signal, thunk: Value) -> Option<()> {
    if thunk.is_true() && thunk.as_closure().is_none_or(|it| it.arity() & 1 == 0) {
        return cx.wrong_type("a procedure of no arguments, or #f", thunk);
    }
    cx.set_signal_handler(signal, thunk)
}

primitives! {
    checked {
        "%swap-hook!" => swap_hook(hook value): Writes;
        "set-signal-handler!" => set_signal_handler(signal thunk): Writes;
        "%set-timer!" => set_timer(ticks handler): Writes;
        "%set-record-printer!" => set_record_printer(printer): Writes;
    }
}
