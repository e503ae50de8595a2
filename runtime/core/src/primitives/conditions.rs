//! Conditions, which are also R7RS's error objects.

use std::io::Write;

use super::lists::reserve_list;
use crate::data::condition::{self, Standard};
use crate::io::port;
use crate::io::printer;
use crate::machine::{Cx, Outcome};
use crate::program::backtrace_lines;
use crate::value::{Argument, RecordType, Symbol, Text, Value};

/// Who detected a situation.
pub struct Who(pub Value);

impl Argument for Who {
    const EXPECTED: &'static str = "a symbol, a string or #f";

    fn accept(value: Value) -> Option<Who> {
        let is_name = value.as_symbol().is_some() || value.as_text().is_some();
        (is_name || !value.is_true()).then_some(Who(value))
    }
}

fn error(cx: &mut Cx, message: Value, irritants: &[Value]) -> Outcome {
    let payload = condition::described(cx, &[Standard::Error], Value::FALSE, message, irritants);
    cx.raise(payload)
}

fn raise_described(
    cx: &mut Cx,
    kind: Standard,
    Who(who): Who,
    message: Text,
    irritants: &[Value],
) -> Outcome {
    let payload = condition::described(cx, &[kind], who, message.value(), irritants);
    cx.raise(payload)
}

fn r6rs_error(cx: &mut Cx, who: Who, message: Text, irritants: &[Value]) -> Outcome {
    raise_described(cx, Standard::Error, who, message, irritants)
}

fn assertion_violation(cx: &mut Cx, who: Who, message: Text, irritants: &[Value]) -> Outcome {
    raise_described(cx, Standard::Assertion, who, message, irritants)
}

/// For the standard procedures that are written in Scheme.
fn wrong_type(cx: &mut Cx, who: Value, expected: Text, value: Value) -> Outcome {
    let payload = condition::wrong_type(cx, who, &String::from(expected), value);
    cx.raise(payload)
}

/// For those that make a list of a length that the program chose.
fn check_list_fits(cx: &mut Cx, who: Who, length: Value) -> Outcome {
    let length = length.as_fixnum().and_then(|length| length.try_into().ok());
    if reserve_list(cx, length.unwrap_or(usize::MAX)).is_some() {
        return Some(Value::UNSPECIFIED);
    }
    let message = Text::from_str(cx, condition::WOULD_NOT_FIT);
    raise_described(cx, Standard::Restriction, who, message, &[])
}

/// What `raise-continuable` does without a handler. R6RS expects it to return from a condition that
/// is not serious.
fn unhandled(cx: &mut Cx, payload: Value) -> Outcome {
    if !is_condition(cx, payload)? || Standard::Serious.find(cx, payload).is_some() {
        return cx.raise(payload);
    }
    // The warning comes after the output so far. If it cannot be written, the program goes on.
    port::flush_all_unasked(cx);
    let _ = writeln!(std::io::stderr(), "warning: {}", printer::describe(cx, payload));
    Some(Value::UNSPECIFIED)
}

fn is_condition(cx: &mut Cx, x: Value) -> Option<bool> {
    Some(condition::components(cx, x).is_some())
}

fn components(cx: &mut Cx, x: Value) -> Option<impl Iterator<Item = Value> + use<>> {
    condition::components(cx, x).or_else(|| cx.wrong_type("a condition", x))
}

fn compound(cx: &mut Cx, conditions: &[Value]) -> Outcome {
    let mut parts = Vec::with_capacity(2 * conditions.len());
    for &condition in conditions {
        parts.extend(components(cx, condition)?);
    }
    Some(condition::compound(cx, &parts))
}

fn simple_conditions(cx: &mut Cx, x: Value) -> Outcome {
    let parts = components(cx, x)?;
    Some(cx.collect_onto(parts, Value::NULL))
}

fn condition_type(cx: &mut Cx, name: Symbol) -> Option<RecordType> {
    match Standard::named(name.name()) {
        Some(standard) => Some(standard.record_type(cx)),
        None => cx.wrong_type("the name of a standard condition type", name.value()),
    }
}

fn error_object_message(cx: &mut Cx, x: Value) -> Outcome {
    let _ = components(cx, x)?;
    Some(Standard::Message.field(cx, x, 0).unwrap_or_else(|| Text::from_str(cx, "").value()))
}

fn error_object_irritants(cx: &mut Cx, x: Value) -> Outcome {
    let _ = components(cx, x)?;
    Some(Standard::Irritants.field(cx, x, 0).unwrap_or(Value::NULL))
}

fn is_read_error(cx: &mut Cx, x: Value) -> Option<bool> {
    Some(Standard::Lexical.find(cx, x).or_else(|| Standard::IoRead.find(cx, x)).is_some())
}

fn is_file_error(cx: &mut Cx, x: Value) -> Option<bool> {
    Some(Standard::IoFilename.find(cx, x).is_some())
}

fn keep_origins(cx: &mut Cx) -> Option<()> {
    cx.keep_origins()
}

fn note_raise(cx: &mut Cx, payload: Value) -> Outcome {
    cx.note_continuable_raise(payload)
}

fn condition_position(cx: &mut Cx, x: Value) -> Outcome {
    let origin = cx.origin(x);
    Some(
        origin.first().map_or(Value::FALSE, |(site, _)| Text::from_str(cx, &site.position).value()),
    )
}

fn condition_backtrace(cx: &mut Cx, x: Value) -> Outcome {
    let lines = backtrace_lines(&cx.origin(x));
    let lines = Vec::from_iter(lines.iter().map(|line| Text::from_str(cx, line).value()));
    Some(cx.list(&lines))
}

primitives! {
    checked {
        "error" => error(message ..irritants): Raises;
        "r6rs:error" => r6rs_error(who message ..irritants): Raises;
        "assertion-violation" => assertion_violation(who message ..irritants): Raises;
        "%wrong-type" => wrong_type(who expected value): Raises;
        "%check-list-fits" => check_list_fits(who length): Writes;
        "%unhandled" => unhandled(payload): Writes;
        "%keep-origins!" => keep_origins(): Writes;
        "%note-raise" => note_raise(payload): Calls;
        "%condition-position" => condition_position(x): Writes;
        "%condition-backtrace" => condition_backtrace(x): Writes;
        "condition?" => is_condition(x): Allocates;
        "condition" => compound(..conditions): Allocates;
        "simple-conditions" => simple_conditions(x): Allocates;
        "%condition-type" => condition_type(name): Allocates;
        "error-object-message" => error_object_message(x): Allocates;
        "error-object-irritants" => error_object_irritants(x): Allocates;
        "read-error?" => is_read_error(x): Allocates;
        "file-error?" => is_file_error(x): Allocates;
    }
}
