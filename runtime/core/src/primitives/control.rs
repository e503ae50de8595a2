//! What `call/cc`, `dynamic-wind`, exceptions, parameters and multiple values are made of.

use crate::data::parameter::Parameter;
use crate::machine::suspend::suspend2;
use crate::machine::{Cx, FaultKind, Outcome, SiteId, is_same_continuation};
use crate::value::{Closure, MultipleValues, Symbol, Value};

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

/// Gives the parameter a new value, unconverted, and returns the old one.
fn parameter_swap(cx: &mut Cx, parameter: Parameter, value: Value) -> Outcome {
    let old = parameter.get();
    parameter.set(cx, value);
    Some(old)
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
    }
    inline {
        "%values-ref" => values_ref(all index): Reads.always(&data::values_ref);
        "%capture" => capture(receiver rewind): Calls;
        "%defined" => defined(value name): Reads.always(&data::defined);
    }
    checked {
        "apply" => apply(callee first ..more): Calls;
        "%apply-values" => apply_values(consumer all): Calls;
        "%wrong-values" => wrong_values(all): Raises;
        "raise" => raise(payload): Raises;
        "%exit" => exit_now([status]): Raises;
        "emergency-exit" => emergency_exit([status]): Raises;
        "%arity-mask" => arity_mask(procedure): Reads;
        "%procedure-name" => procedure_name(procedure): Allocates;
        "%make-parameter" => make_parameter(value converter): Allocates;
        "%parameter-converter" => parameter_converter(parameter): Reads;
        "%parameter-swap!" => parameter_swap(parameter value): Writes;
    }
}
