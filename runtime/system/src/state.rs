//! SRFI 170's procedures for the state of this process.

use std::env;
use std::io::{self, ErrorKind};

use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::{Text, Value};

use crate::failure::Attempt;
use crate::os;
use crate::values::{Mode, text};

/// Expand-time code runs in the compiler, whose state is not the program's to change.
fn refuse_while_expanding(cx: &mut Cx, what: &str) -> Option<()> {
    if cx.settings.expanding {
        return cx.fail(format!("expand-time code cannot change the compiler's {what}"), &[]);
    }
    Some(())
}

fn umask(_: &mut Cx) -> Outcome {
    Some(Value::fixnum(os::umask().into()))
}

fn set_umask(cx: &mut Cx, Mode(mask): Mode) -> Option<()> {
    refuse_while_expanding(cx, "umask")?;
    Attempt::new("set-umask!", "set the umask", &[]).check(cx, os::set_umask(mask))
}

fn current_directory(cx: &mut Cx) -> Outcome {
    let path = env::current_dir().map(|path| text(cx, path));
    Attempt::new("current-directory", "find the current directory", &[]).check(cx, path)
}

fn set_current_directory(cx: &mut Cx, name: Text) -> Option<()> {
    refuse_while_expanding(cx, "directory")?;
    Attempt::on_file("set-current-directory!", "enter the directory", &[name.value()])
        .check(cx, env::set_current_dir(String::from(name)))
}

fn nice(cx: &mut Cx, delta: Option<i64>) -> Outcome {
    refuse_while_expanding(cx, "priority")?;
    // Niceness spans 40 steps, and the system stops at its ends.
    let niceness = os::nice(delta.unwrap_or(1).clamp(-100, 100) as i32);
    let niceness = Attempt::new("nice", "change the priority", &[]).check(cx, niceness)?;
    Some(Value::fixnum(niceness.into()))
}

// The environment is the table of the runtime's `putenv`.

fn variable_name(name: Text) -> io::Result<String> {
    if name.is_empty() || name.iter().any(|c| matches!(c, '=' | '\0')) {
        let reason = "a name cannot be empty, or hold `=` or a null character";
        return Err(io::Error::new(ErrorKind::InvalidInput, reason));
    }
    Ok(name.into())
}

/// A name and a value, if an environment can hold them.
pub fn variable(name: Text, value: Text) -> io::Result<(String, String)> {
    if value.iter().any(|c| c == '\0') {
        let reason = "a value cannot hold a null character";
        return Err(io::Error::new(ErrorKind::InvalidInput, reason));
    }
    Ok((variable_name(name)?, value.into()))
}

fn set_variable(cx: &mut Cx, name: Text, value: Text) -> Option<()> {
    let result = variable(name, value).map(|(name, value)| cx.environment.set(name, value));
    Attempt::new("set-environment-variable!", "set the variable", &[name.value()]).check(cx, result)
}

fn delete_variable(cx: &mut Cx, name: Text) -> Option<()> {
    let result = variable_name(name).map(|name| cx.environment.remove(name));
    Attempt::new("delete-environment-variable!", "delete the variable", &[name.value()])
        .check(cx, result)
}

cargo_scheme_core::primitives! {
    checked {
        "umask" => umask(): Writes;
        "set-umask!" => set_umask(mask): Writes;
        "current-directory" => current_directory(): Writes;
        "set-current-directory!" => set_current_directory(name): Writes;
        "nice" => nice([delta]): Writes;
        "set-environment-variable!" => set_variable(name value): Writes;
        "delete-environment-variable!" => delete_variable(name): Writes;
    }
}
