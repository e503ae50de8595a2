//! The process: its arguments, environment, clocks and end.

use std::env;
use std::ffi::OsStr;
use std::time::SystemTime;

use crate::machine::{Cx, Outcome};
use crate::value::{Symbol, Text, Value};
use crate::{data, platform};

const JIFFIES_PER_SECOND: i64 = 1_000_000;

fn os_text(cx: &mut Cx, text: &OsStr) -> Value {
    Text::from_str(cx, &text.to_string_lossy()).value()
}

fn command_line(cx: &mut Cx) -> Outcome {
    let arguments = cx.settings.arguments.clone();
    let words: Vec<_> = arguments.iter().map(|word| Text::from_str(cx, word).value()).collect();
    Some(cx.list(&words))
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

fn get_environment_variable(cx: &mut Cx, name: Text) -> Outcome {
    let value = env::var_os(name.iter().collect::<String>());
    Some(value.map_or(Value::FALSE, |value| os_text(cx, &value)))
}

fn get_environment_variables(cx: &mut Cx) -> Outcome {
    let mut entries = Vec::new();
    for (name, value) in platform::variables() {
        let (name, value) = (os_text(cx, &name), os_text(cx, &value));
        entries.push(cx.cons(name, value));
    }
    Some(cx.list(&entries))
}

fn current_second(_: &mut Cx) -> Option<f64> {
    Some(match platform::date().duration_since(SystemTime::UNIX_EPOCH) {
        Ok(since) => since.as_secs_f64(),
        Err(before) => -before.duration().as_secs_f64(),
    })
}

fn current_jiffy(_: &mut Cx) -> Outcome {
    Some(Value::fixnum(platform::uptime().as_micros() as i64))
}

#[inline(always)]
fn jiffies_per_second(_: &mut Cx) -> Value {
    Value::fixnum(JIFFIES_PER_SECOND)
}

fn features(cx: &mut Cx) -> Outcome {
    let names = data::features::features().into_iter();
    let symbols: Vec<_> = names.map(|name| Symbol::intern(cx, name).value()).collect();
    Some(cx.list(&symbols))
}

primitives! {
    total {
        "jiffies-per-second" => jiffies_per_second(): Tests;
    }
    checked {
        "command-line" => command_line(): Allocates;
        "%exit" => exit_now([status]): Raises;
        "emergency-exit" => emergency_exit([status]): Raises;
        "get-environment-variable" => get_environment_variable(name): Writes;
        "get-environment-variables" => get_environment_variables(): Writes;
        "current-second" => current_second(): Writes;
        "current-jiffy" => current_jiffy(): Writes;
        "features" => features(): Allocates;
    }
}
