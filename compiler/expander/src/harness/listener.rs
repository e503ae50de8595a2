//! The evaluating half of a REPL, whose reading half is `cargo scheme repl` in another process.
//!
//! Each input arrives on standard input as a line with its length in bytes, and then its text. On
//! standard output, what it prints is followed by [`READY`] and a line of the names that are now bound.

use std::io::{self, BufRead, Read, Write};
use std::rc::Rc;
use std::sync::mpsc;
use std::thread;

use cargo_scheme_runtime::machine::Settings;
use cargo_scheme_runtime::program;

use super::Package;
use crate::evaluate::{Repl, Reply};
use crate::interpret::Interrupt;
use crate::load::Disk;
use crate::run::STACK_BUDGET;
use crate::{DEEP_STACK, Diagnostic};

pub const READY: &str = "\0cargo-scheme is ready\0";
/// The line that stops an evaluation.
pub const INTERRUPT: &str = "interrupt\n";

impl Package {
    /// Evaluates inputs until there are no more, and ends the process.
    pub fn listen(&'static self) -> ! {
        program::set_command_line(&["repl"]);
        program::run_process(DEEP_STACK, STACK_BUDGET, move |settings| {
            self.answer_all(settings).inspect_err(|error| eprintln!("error: {error}")).unwrap_or(1)
        })
    }

    fn answer_all(&self, settings: Settings) -> Result<i32, Box<Diagnostic>> {
        let mut repl = Repl::new(&self.options(), Rc::new(Disk), settings)?;
        repl.serve_package(self.rust)?;
        let (sender, inputs) = mpsc::channel();
        let interrupt = repl.interrupt().clone();
        thread::spawn(move || receive(&interrupt, &sender));
        while writeln!(io::stdout(), "{READY}{}", repl.names().join("\t")).is_ok()
            && let Ok(text) = inputs.recv()
        {
            repl.interrupt().take();
            match repl.evaluate(&text) {
                Reply::Done => {}
                Reply::Exit(status) => return Ok(status),
                Reply::Refused(diagnostic) => eprintln!("error: {diagnostic}"),
                Reply::Raised(report) => eprint!("{report}"),
                Reply::Interrupted => eprintln!("interrupted"),
            }
        }
        Ok(0)
    }
}

/// Reads on a thread of its own, so that it hears of an interrupt while code runs.
fn receive(interrupt: &Interrupt, inputs: &mpsc::Sender<String>) -> Option<()> {
    let mut stdin = io::stdin().lock();
    loop {
        let (mut line, mut text) = (String::new(), String::new());
        stdin.read_line(&mut line).ok()?;
        if line == INTERRUPT {
            interrupt.raise();
        } else {
            stdin.by_ref().take(line.trim_end().parse().ok()?).read_to_string(&mut text).ok()?;
            inputs.send(text).ok()?;
        }
    }
}
