//! Clocks, and waiting.

use std::time::{Duration, SystemTime};

use cargo_scheme_core::io::waiting;
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::platform;
use cargo_scheme_core::value::Value;

const JIFFIES_PER_SECOND: i64 = 1_000_000;

fn current_second(_: &mut Cx) -> Option<f64> {
    Some(match platform::date().duration_since(SystemTime::UNIX_EPOCH) {
        Ok(since) => since.as_secs_f64(),
        Err(before) => -before.duration().as_secs_f64(),
    })
}

fn current_jiffy(_: &mut Cx) -> Outcome {
    Some(Value::fixnum(platform::uptime().as_micros() as i64))
}

fn process_nanoseconds(_: &mut Cx) -> Outcome {
    Some(Value::fixnum(platform::process_time().as_nanos() as i64))
}

/// The thread may be older than the program, but it has not spent more on it than the process has.
fn thread_nanoseconds(_: &mut Cx) -> Outcome {
    Some(Value::fixnum(platform::thread_time().min(platform::process_time()).as_nanos() as i64))
}

#[inline(always)]
fn jiffies_per_second(_: &mut Cx) -> Value {
    Value::fixnum(JIFFIES_PER_SECOND)
}

fn sleep_until(cx: &mut Cx, jiffy: usize) -> Option<()> {
    let deadline = Duration::from_micros(jiffy as u64);
    waiting::sleep_until(deadline).ok().or_else(|| cx.fail("the wait was interrupted", &[]))
}

cargo_scheme_core::primitives! {
    total {
        "jiffies-per-second" => jiffies_per_second(): Tests;
    }
    checked {
        "current-second" => current_second(): Writes;
        "current-jiffy" => current_jiffy(): Writes;
        "%process-nanoseconds" => process_nanoseconds(): Writes;
        "%thread-nanoseconds" => thread_nanoseconds(): Writes;
        "%sleep-until" => sleep_until(jiffy): Opens;
    }
}
