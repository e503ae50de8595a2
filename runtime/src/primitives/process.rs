//! This process, what its heap has cost, and running commands.

use std::process::{self, Command};
use std::time::Duration;

use crate::io::port;
use crate::machine::{Cx, Outcome};
use crate::platform;
use crate::value::{Text, Value};

fn process_id(_: &mut Cx) -> Outcome {
    Some(Value::fixnum(platform::process_id().into()))
}

fn sleep(_: &mut Cx, seconds: f64) -> Option<()> {
    platform::sleep(Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX));
    Some(())
}

/// Gives the command's exit status, or -1 if a signal ended it.
fn run_command(cx: &mut Cx, command: Text) -> Outcome {
    let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
    let mut shell = Command::new(shell);
    shell.arg(flag).arg(command.iter().collect::<String>());
    if cx.settings.expanding {
        shell.stdin(process::Stdio::null()).stdout(std::io::stderr());
    }
    // What was printed before must come before what the command prints.
    port::flush_all_unasked(cx);
    match shell.status() {
        Ok(status) => Some(Value::fixnum(status.code().unwrap_or(-1).into())),
        Err(error) => cx.fail(format!("cannot start a shell ({error}) for"), &[command.value()]),
    }
}

fn collections(cx: &mut Cx) -> Option<usize> {
    Some(cx.heap.collections())
}

fn bytes_allocated(cx: &mut Cx) -> Option<usize> {
    Some(cx.heap.size())
}

fn bytes_deallocated(cx: &mut Cx) -> Outcome {
    Some(Value::fixnum(cx.heap.costs.reclaimed as i64))
}

fn collector_nanoseconds(cx: &mut Cx) -> Outcome {
    Some(Value::fixnum(cx.heap.costs.time.as_nanos() as i64))
}

primitives! {
    checked {
        "get-process-id" => process_id(): Writes;
        "%sleep" => sleep(seconds): Writes;
        "system" => run_command(command): Writes;
        "collections" => collections(): Writes;
        "bytes-allocated" => bytes_allocated(): Writes;
        "bytes-deallocated" => bytes_deallocated(): Writes;
        "%collector-nanoseconds" => collector_nanoseconds(): Writes;
    }
}
