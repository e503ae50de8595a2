//! The process: its arguments, its environment, the commands that it runs, and its end.

use std::cell::RefCell;
use std::ffi::OsStr;
use std::io;
use std::process::{self, Child, Command, ExitStatus};

use cargo_scheme_core::confinement::permit;
use cargo_scheme_core::io::{parking, port, waiting};
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::{Symbol, Text, Value};
use cargo_scheme_core::{data, platform};

fn os_text(cx: &mut Cx, text: &OsStr) -> Value {
    Text::from_str(cx, &text.to_string_lossy()).value()
}

fn command_line(cx: &mut Cx) -> Outcome {
    let arguments = cx.settings.arguments.clone();
    let words: Vec<_> = arguments.iter().map(|word| Text::from_str(cx, word).value()).collect();
    Some(cx.list(&words))
}

fn get_environment_variable(cx: &mut Cx, name: Text) -> Outcome {
    let value = cx.environment.get(String::from(name));
    Some(value.map_or(Value::FALSE, |value| os_text(cx, &value)))
}

fn get_environment_variables(cx: &mut Cx) -> Outcome {
    let mut entries = Vec::new();
    for (name, value) in cx.environment.variables() {
        let (name, value) = (os_text(cx, &name), os_text(cx, &value));
        entries.push(cx.cons(name, value));
    }
    Some(cx.list(&entries))
}

fn putenv(cx: &mut Cx, name: Text, value: Text) -> Option<()> {
    if name.is_empty() || name.iter().any(|c| matches!(c, '=' | '\0')) {
        return cx.wrong_type("the name of an environment variable", name.value());
    } else if value.iter().any(|c| c == '\0') {
        return cx.wrong_type("a string without a null character", value.value());
    }
    cx.environment.set(name.into(), value.into());
    Some(())
}

fn features(cx: &mut Cx) -> Outcome {
    let names = data::features::features().into_iter();
    let symbols: Vec<_> = names.map(|name| Symbol::intern(cx, name).value()).collect();
    Some(cx.list(&symbols))
}

fn process_id(_: &mut Cx) -> Outcome {
    Some(Value::fixnum(platform::process_id().into()))
}

/// Gives the command's exit status, or -1 if a signal ended it.
fn run_command(cx: &mut Cx, command: Text) -> Outcome {
    permit(cx, "start a program")?;
    let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
    let mut shell = Command::new(shell);
    shell.arg(flag).arg(String::from(command));
    cx.environment.pass_to(&mut shell);
    if cx.settings.expanding {
        shell.stdin(process::Stdio::null()).stdout(std::io::stderr());
    }
    // What was printed before must come before what the command prints.
    port::flush_all_unasked(cx);
    match shell.spawn() {
        Ok(child) if parking::is_on() => {
            let child = cx.new_foreign(RefCell::new(child));
            cx.hand_over(procedure::await_command.value(), &[child, command.value()])
        }
        spawned => command_status(cx, spawned.and_then(waiting::for_child), command),
    }
}

/// The rest of that, in a program that has threads.
fn await_command(cx: &mut Cx, child: Value, command: Text) -> Outcome {
    let Some(child) = child.as_foreign::<RefCell<Child>>() else {
        return cx.wrong_type("a child", child);
    };
    let status = child.borrow_mut().try_wait().transpose();
    command_status(cx, status.unwrap_or_else(|| Err(parking::request_a_moment())), command)
}

fn command_status(cx: &mut Cx, status: io::Result<ExitStatus>, command: Text) -> Outcome {
    match status {
        Ok(status) => Some(Value::fixnum(status.code().unwrap_or(-1).into())),
        Err(error) => cx.fail(format!("cannot run a shell ({error}) for"), &[command.value()]),
    }
}

cargo_scheme_core::primitives! {
    checked {
        "command-line" => command_line(): Allocates;
        "get-environment-variable" => get_environment_variable(name): Writes;
        "get-environment-variables" => get_environment_variables(): Writes;
        "putenv" => putenv(name value): Writes;
        "get-process-id" => process_id(): Writes;
        "system" => run_command(command): Opens;
        "%await-command" => await_command(child command): Opens;
        "features" => features(): Allocates;
    }
}
