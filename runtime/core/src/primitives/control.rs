//! What `call/cc`, `dynamic-wind`, exceptions, parameters and multiple values are made of.

use crate::data::parameter::Parameter;
use crate::machine::suspend::suspend2;
use crate::machine::{
    Continuation, Cx, FaultKind, Outcome, SiteId, is_same_continuation, parts_of_continuation,
};
use crate::value::{Argument, Closure, MultipleValues, Pair, Symbol, Value};

#[inline(always)]
fn is_procedure(x: Value) -> bool {
    x.as_closure().is_some()
}

fn apply(cx: &mut Cx, callee: Value, first: Value, more: &[Value]) -> Outcome {
    let list = match more.split_last() {
        Some((&last, between)) if last.list_length().is_some() => {
            let rest = cx.list_onto(between, last);
            cx.cons(first, rest)
        }
        Some((&improper, _)) => improper,
        None => first,
    };
    apply_to_list(cx, callee, list)
}

fn apply_to_list(cx: &mut Cx, callee: Value, list: Value) -> Outcome {
    if cx.poll() {
        // `apply` applied to itself would never reach another poll.
        return suspend2(cx, apply_to_list, callee, list);
    }
    cx.call_spread(SiteId::NONE, callee, 0, list)
}

#[inline(always)]
fn values(cx: &mut Cx, values: &[Value]) -> Value {
    cx.values(values)
}

/// Whether `values` stands for exactly `count` values.
#[inline(always)]
fn has_values(values: Value, count: Value) -> bool {
    Value::fixnum(values.as_multiple_values().map_or(1, MultipleValues::len) as i64) == count
}

/// One of several values.
#[inline(always)]
fn values_ref(cx: &mut Cx, values: Value, index: usize) -> Outcome {
    let value = values.as_multiple_values().and_then(|values| values.get(index));
    value.or_else(|| cx.out_of_range(values, index))
}

/// Fails because a receiver got another number of values than it binds.
fn wrong_values(cx: &mut Cx, values: Value) -> Outcome {
    let count = values.as_multiple_values().map_or(1, MultipleValues::len);
    cx.fail(format!("wrong number of values ({count}) for their receiver"), &[])
}

fn apply_values(cx: &mut Cx, consumer: Value, values: Value) -> Outcome {
    cx.call_with_values(SiteId::NONE, consumer, values)
}

#[inline(always)]
fn capture(cx: &mut Cx, receiver: Value, rewind: Value) -> Outcome {
    cx.capture(receiver, rewind)
}

impl Argument for Continuation {
    const EXPECTED: &'static str = "a continuation";

    fn accept(value: Value) -> Option<Continuation> {
        parts_of_continuation(value)
    }
}

fn continuation_frames(_: &mut Cx, continuation: Continuation) -> Outcome {
    Some(continuation.frames)
}

fn continuation_handlers(_: &mut Cx, continuation: Continuation) -> Outcome {
    Some(continuation.handlers)
}

fn frames_ending_in(cx: &mut Cx, receiver: Value) -> Outcome {
    Some(cx.frames_ending_in(receiver))
}

fn call_in(cx: &mut Cx, frames: Value, thunk: Value) -> Outcome {
    cx.call_in(frames, thunk)
}

#[inline(always)]
fn thread_number(cx: &mut Cx) -> Value {
    Value::fixnum(cx.thread as i64)
}

#[inline(always)]
fn winders(cx: &mut Cx) -> Value {
    cx.registers.winders
}

#[inline(always)]
fn set_winders(cx: &mut Cx, winders: Value) {
    cx.registers.winders = winders;
}

#[inline(always)]
fn handlers(cx: &mut Cx) -> Value {
    cx.registers.handlers
}

#[inline(always)]
fn set_handlers(cx: &mut Cx, handlers: Value) {
    cx.registers.handlers = handlers;
}

/// Goes back to the `saved` handlers, at the end of code that was given the `installed` ones.
#[inline(always)]
fn restore_handlers(cx: &mut Cx, saved: Value, installed: Value) {
    let is_in_place = cx.registers.handlers == installed;
    cx.registers.handlers = if is_in_place { saved } else { moved_handlers(cx, saved, installed) };
}

/// A composable continuation has brought that code under other handlers. So only the difference between
/// the two is undone: one handler was added, or those that a raise passed were taken away.
#[cold]
#[inline(never)]
fn moved_handlers(cx: &mut Cx, saved: Value, installed: Value) -> Value {
    let now = cx.registers.handlers;
    if let Some(added) = installed.as_pair().filter(|added| added.cdr() == saved) {
        return now.as_pair().filter(|it| it.car() == added.car()).map_or(saved, Pair::cdr);
    }
    let pairs = std::iter::successors(saved.as_pair(), |pair| pair.cdr().as_pair());
    cx.collect_onto(pairs.take_while(|pair| pair.value() != installed).map(Pair::car), now)
}

fn raise(cx: &mut Cx, payload: Value) -> Outcome {
    cx.raise(payload)
}

/// Ends the run at once. `exit` is this, after leaving every `dynamic-wind`.
fn emergency_exit(cx: &mut Cx, status: Option<Value>) -> Outcome {
    cx.exit(match status {
        None | Some(Value::TRUE | Value::UNSPECIFIED) => 0,
        Some(other) => other.as_fixnum().and_then(|code| code.try_into().ok()).unwrap_or(1),
    })
}

fn exit_now(cx: &mut Cx, status: Option<Value>) -> Outcome {
    emergency_exit(cx, status)
}

fn arity_mask(_: &mut Cx, procedure: Closure) -> Outcome {
    Some(Value::fixnum(procedure.arity()))
}

fn procedure_name(cx: &mut Cx, procedure: Closure) -> Outcome {
    let name = procedure.name().filter(|name| *name != "lambda");
    Some(name.map_or(Value::FALSE, |name| Symbol::intern(cx, name).value()))
}

/// Checks a read of a variable that may come before its definition.
#[inline(always)]
fn defined(cx: &mut Cx, value: Value, name: Value) -> Outcome {
    #[cold]
    #[inline(never)]
    fn undefined(cx: &mut Cx, name: Value) {
        cx.fail_as::<()>(FaultKind::Premature, "a variable is used before its definition", &[name]);
    }
    if value == Value::UNDEFINED {
        undefined(cx, name);
        return None;
    }
    Some(value)
}

fn make_parameter(cx: &mut Cx, value: Value, converter: Value) -> Option<Closure> {
    Some(Parameter::new(cx, value, converter).closure())
}

#[inline(always)]
fn is_parameter(x: Value) -> bool {
    Parameter::of(x).is_some()
}

fn parameter_converter(_: &mut Cx, parameter: Parameter) -> Outcome {
    Some(parameter.converter())
}

/// Exchanges the value of the parameter in the car with the cdr.
#[inline(always)]
fn swap_binding(cx: &mut Cx, binding: Value) {
    binding.as_pair().inspect(|&binding| cx.swap_binding(binding));
}

primitives! {
    predicates {
        "procedure?" => is_procedure(x): Tests.tests(Type::PROCEDURE);
        "%parameter?" => is_parameter(x): Tests;
        "%same-continuation?" => is_same_continuation(a b): Tests;
        "%values?" => has_values(all count): Tests;
    }
    total {
        "values" => values(..all): Allocates;
        "%winders" => winders(): Reads;
        "%set-winders!" => set_winders(list): Writes;
        "%handlers" => handlers(): Reads;
        "%set-handlers!" => set_handlers(list): Writes;
        "%restore-handlers!" => restore_handlers(saved installed): Writes;
        "%swap-binding!" => swap_binding(binding): Writes;
        "%thread-number" => thread_number(): Reads;
    }
    inline {
        "%values-ref" => values_ref(all index): Reads.always(&data::values_ref);
        "%capture" => capture(receiver rewind): Calls;
        "%defined" => defined(value name): Reads.always(&data::defined);
    }
    checked {
        "apply" => apply(callee first ..more): Calls;
        "%apply-values" => apply_values(consumer all): Calls;
        "%continuation-frames" => continuation_frames(continuation): Reads;
        "%continuation-handlers" => continuation_handlers(continuation): Reads;
        "%frames-ending-in" => frames_ending_in(receiver): Allocates;
        "%call-in" => call_in(frames thunk): Calls;
        "%wrong-values" => wrong_values(all): Raises;
        "raise" => raise(payload): Raises;
        "%exit" => exit_now([status]): Raises;
        "emergency-exit" => emergency_exit([status]): Raises;
        "%arity-mask" => arity_mask(procedure): Reads;
        "%procedure-name" => procedure_name(procedure): Allocates;
        "%make-parameter" => make_parameter(value converter): Allocates;
        "%parameter-converter" => parameter_converter(parameter): Reads;
    }
}
