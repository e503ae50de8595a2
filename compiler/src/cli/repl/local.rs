//! A REPL that evaluates in the command's own process.

use std::io::{self, Write};

use cargo_scheme_expander::{Repl, Reply};

use super::Listener;
use crate::cli::shell::Shell;

pub struct Local<'a> {
    pub repl: Repl,
    pub shell: &'a Shell,
    /// At a terminal, a report starts on a line of its own.
    pub ends_lines: bool,
}

impl Local<'_> {
    fn show(&self, reply: Reply) -> Result<(), i32> {
        let say = |text: &str| drop(io::stderr().write_all(text.as_bytes()));
        match reply {
            Reply::Done => {}
            Reply::Exit(status) => return Err(status),
            Reply::Refused(diagnostic) => self.shell.error(&diagnostic, None),
            Reply::Raised(report) => say(&report),
            Reply::Interrupted => say("interrupted\n"),
        }
        Ok(())
    }
}

impl Listener for Local<'_> {
    fn read_line(&mut self) -> Result<Option<String>, i32> {
        self.repl.read_line().map_err(|reply| self.show(reply).err().unwrap_or(1))
    }

    fn evaluate(&mut self, text: &str) -> Result<(), i32> {
        self.repl.interrupt().take();
        let reply = self.repl.evaluate(text);
        if self.ends_lines {
            self.end_line();
        }
        self.show(reply)
    }

    fn end_line(&mut self) {
        self.repl.end_line();
    }

    fn names(&self) -> Vec<String> {
        self.repl.names().into_iter().map(String::from).collect()
    }

    fn interrupter(&self) -> Box<dyn Fn() + Send> {
        let interrupt = self.repl.interrupt().clone();
        Box::new(move || interrupt.raise())
    }
}
