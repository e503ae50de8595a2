//! What a running program has to do with modules and with the expander.

use crate::data::condition::Standard;
use crate::io::printer;
use crate::machine::{Cx, FaultKind, Outcome};
use crate::value::{Text, Value};

fn invoke(cx: &mut Cx, instance: Value) -> Outcome {
    cx.invoke(instance)
}

fn redeclare(cx: &mut Cx, old: Value, new: Value) -> Outcome {
    cx.redeclare(old, new)
}

fn ask(cx: &mut Cx, parts: &[Value]) -> Outcome {
    let question = cx.list(parts);
    cx.ask(question)
}

/// Checks a read of a top-level variable that may never get a definition.
#[inline(always)]
fn bound(cx: &mut Cx, value: Value, name: Value) -> Outcome {
    #[cold]
    #[inline(never)]
    fn unbound(cx: &mut Cx, name: Value) {
        cx.fail_as::<()>(FaultKind::Undefined, "a variable is not bound", &[name]);
    }
    if value == Value::UNDEFINED {
        unbound(cx, name);
        return None;
    }
    Some(value)
}

fn make_compile_time_value(cx: &mut Cx, value: Value) -> Outcome {
    Some(Standard::CompileTimeValue.make(cx, &[value]))
}

/// What an uncaught `payload` would be reported as.
fn describe(cx: &mut Cx, payload: Value) -> Option<Text> {
    let line = printer::describe(cx, payload);
    Some(Text::from_str(cx, &line))
}

primitives! {
    inline {
        "%bound" => bound(value name): Reads.always(&data::defined);
    }
    checked {
        "%invoke" => invoke(instance): Calls;
        "%redeclare" => redeclare(old new): Calls;
        "%ask" => ask(..parts): Calls;
        "%describe" => describe(payload): Allocates;
        "make-compile-time-value" => make_compile_time_value(value): Allocates;
    }
}
