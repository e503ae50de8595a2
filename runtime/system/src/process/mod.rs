//! The primitives of `(cargo-scheme process)`, and of Chez Scheme's subprocesses.
//!
//! Those that wait keep their progress in the [`Process`], so they can be called again after a signal.

mod child;
mod pipes;
mod ports;

use std::cell::RefCell;
use std::io::{self, ErrorKind};
use std::process::Command;
use std::rc::Rc;
use std::{fs, mem};

use cargo_scheme_core::io::output::Buffering;
use cargo_scheme_core::io::port::{self, Content};
use cargo_scheme_core::machine::{Cx, Outcome};
use cargo_scheme_core::value::{Argument, Pair, Symbol, Text, Value};
use cargo_scheme_io::files::with_descriptor;

use self::child::Child;
use self::pipes::Pipes;
use self::ports::Style;
use crate::failure::Attempt;
use crate::os::Signal;
use crate::state::variable;
use crate::values::foreign_argument;

struct Process {
    child: RefCell<Child>,
    pipes: Rc<RefCell<Pipes>>,
}

foreign_argument!(Process, "a process");

// Starting

/// `words` is the program and its arguments, `directory` a string or `#f`, and `variables` an
/// association list.
fn spawn(cx: &mut Cx, who: Symbol, words: Pair, directory: Value, variables: Value) -> Outcome {
    let mut command = Command::new(String::from(cx.expect::<Text>(words.car())?));
    for word in words.cdr().items() {
        command.arg(String::from(cx.expect::<Text>(word)?));
    }
    cx.environment.pass_to(&mut command);
    for entry in variables.items() {
        let entry = cx.expect::<Pair>(entry)?;
        let entered = variable(cx.expect(entry.car())?, cx.expect(entry.cdr())?);
        let (name, value) =
            Attempt::new(who.name(), "set the variable", &[entry.car()]).check(cx, entered)?;
        command.env(name, value);
    }
    if let Some(path) = directory.as_text().map(String::from) {
        // The error of the child would not tell a missing directory from a missing program.
        let is_directory = fs::metadata(&path)
            .and_then(|it| if it.is_dir() { Ok(()) } else { Err(ErrorKind::NotADirectory.into()) });
        Attempt::on_file(who.name(), "enter the directory", &[directory])
            .check(cx, is_directory)?;
        command.current_dir(path);
    }
    start(cx, Attempt::on_file(who.name(), "start the program", &[words.car()]), command, false)
}

/// Has the system's shell run `line`, as `system` does.
fn spawn_shell(cx: &mut Cx, who: Symbol, line: Text, merges_outputs: bool) -> Outcome {
    let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("/bin/sh", "-c") };
    let mut command = Command::new(shell);
    command.arg(flag).arg(String::from(line));
    cx.environment.pass_to(&mut command);
    start(cx, Attempt::new(who.name(), "start a shell", &[line.value()]), command, merges_outputs)
}

fn start(cx: &mut Cx, attempt: Attempt, mut command: Command, merges_outputs: bool) -> Outcome {
    // The child may read what the program has written, or write to the same place.
    port::flush_all_unasked(cx);
    let process = with_descriptor(cx, |_| {
        let pipes = Rc::new(Pipes::attach(&mut command, merges_outputs)?.into());
        Ok(Process { child: Child::spawn(command)?.into(), pipes })
    })?;
    let process = attempt.check(cx, process)?;
    Some(cx.new_foreign(process))
}

fn process_id(_: &mut Cx, process: &'static Process) -> Outcome {
    Some(Value::fixnum(process.child.borrow().id.into()))
}

// Its streams

/// The ports on its standard input, output and error, as three values. They are made only once.
fn open_ports(cx: &mut Cx, process: &Process, style: Style) -> Outcome {
    let ports = ports::open(&process.pipes, process.child.borrow().id, style);
    let ports = ports.map(|port| port.into_value(cx));
    Some(cx.values(&ports))
}

fn textual_ports(cx: &mut Cx, process: &'static Process) -> Outcome {
    let (content, buffering) = (Content::Text, Buffering::Block);
    open_ports(cx, process, Style { content, buffering, reports_broken_pipe: false })
}

/// As Chez Scheme has them.
fn binary_ports(cx: &mut Cx, process: &'static Process, buffering: Buffering) -> Outcome {
    open_ports(cx, process, Style { content: Content::Bytes, buffering, reports_broken_pipe: true })
}

/// Makes `text` the whole of its standard input, without waiting for it to be read.
fn give_input(cx: &mut Cx, who: Symbol, process: &'static Process, text: Text) -> Option<()> {
    let stdin = &mut process.pipes.borrow_mut().stdin;
    let result = stdin.offer(&text.to_utf8()).map(|()| stdin.finish());
    Attempt::new(who.name(), "write to the program", &[]).check(cx, result)
}

/// Its standard output and error up to their ends, as two strings.
fn gather_output(cx: &mut Cx, who: Symbol, process: &'static Process) -> Outcome {
    let pipes = &mut *process.pipes.borrow_mut();
    pipes.backlog_limit = usize::MAX;
    while pipes.outlets.iter().any(|outlet| outlet.pipe.is_some()) {
        let result = pipes.await_progress(None);
        Attempt::new(who.name(), "read from the program", &[]).check(cx, result)?;
        let size = pipes.outlets.iter().map(|outlet| outlet.backlog.len()).sum();
        if cx.reserve(size, size_of::<char>()).is_none() {
            pipes.outlets = Default::default();
            // Nothing else can stop it now, and the lack of memory is the error to report.
            let _ = process.child.borrow().signal(Signal::Kill);
            return None;
        }
    }
    let texts = mem::take(&mut pipes.outlets).map(|it| Text::from_utf8(cx, &it.backlog).value());
    Some(cx.values(&texts))
}

// Its end

impl Process {
    fn wait(&self) -> io::Result<i32> {
        let mut child = self.child.borrow_mut();
        if let Some(status) = child.status()? {
            return Ok(status);
        }
        let end = child.watch()?;
        loop {
            match child.status()? {
                Some(status) => return Ok(status),
                None => self.pipes.borrow_mut().await_progress(Some(end))?,
            }
        }
    }
}

fn process_wait(cx: &mut Cx, who: Symbol, process: &'static Process) -> Outcome {
    let (id, status) = (process_id(cx, process)?, with_descriptor(cx, |_| process.wait())?);
    let status = Attempt::new(who.name(), "wait for the process", &[id]).check(cx, status)?;
    Some(Value::fixnum(status.into()))
}

impl Argument for Signal {
    const EXPECTED: &'static str = "one of kill, terminate, interrupt and hangup";

    fn accept(value: Value) -> Option<Signal> {
        match value.as_symbol()?.name() {
            "hangup" => Some(Signal::Hangup),
            "interrupt" => Some(Signal::Interrupt),
            "kill" => Some(Signal::Kill),
            "terminate" => Some(Signal::Terminate),
            _ => None,
        }
    }
}

fn process_kill(cx: &mut Cx, process: &'static Process, signal: Signal) -> Option<()> {
    let (id, result) = (process_id(cx, process)?, process.child.borrow().signal(signal));
    Attempt::new("process-kill", "signal the process", &[id]).check(cx, result)
}

cargo_scheme_core::primitives! {
    checked {
        "%spawn" => spawn(who words directory variables): Opens;
        "%spawn-shell" => spawn_shell(who line merges_outputs): Opens;
        "%process-id" => process_id(process): Reads;
        "%process-ports" => textual_ports(process): Writes;
        "%binary-process-ports" => binary_ports(process buffering): Writes;
        "%give-input" => give_input(who process text): Writes;
        "%gather-output" => gather_output(who process): Opens;
        "%process-wait" => process_wait(who process): Opens;
        "process-kill" => process_kill(process signal): Writes;
    }
}
