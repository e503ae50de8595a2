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

/// Gives the seconds that are left, if a signal has cut it short.
fn sleep(_: &mut Cx, seconds: f64) -> Option<f64> {
    let time = Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX);
    let start = platform::uptime();
    let left = |_| time.saturating_sub(platform::uptime() - start).as_secs_f64();
    Some(waiting::sleep(time).map_or_else(left, |()| 0.0))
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
        "%sleep" => sleep(seconds): Writes;
    }
}
