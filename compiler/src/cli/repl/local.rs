//! A REPL that evaluates in the command's own process.

use std::io::{self, Write};

use cargo_scheme_expander::{Options, Printed, Repl, Reply};

use super::Listener;
use crate::cli::cache::Cache;
use crate::cli::error;
use crate::cli::host::{self, CachingHost};
use crate::cli::shell::Shell;

pub struct Local<'a> {
    repl: Repl,
    shell: &'a Shell,
    /// At a terminal, a report starts on a line of its own.
    ends_lines: bool,
}

impl<'a> Local<'a> {
    /// `command` is all of its command line.
    pub fn start(
        command: &str,
        options: &Options,
        cache: &Cache,
        shell: &'a Shell,
        ends_lines: bool,
    ) -> error::Result<Local<'a>> {
        let settings = host::interpreter_settings(command.as_ref(), &[])?;
        Ok(Local {
            repl: Repl::new(options, CachingHost::new(cache), settings)?,
            shell,
            ends_lines,
        })
    }

    /// Whatever goes wrong gives the status to end with, as it would in a program.
    pub fn evaluate_or_end(&mut self, text: &str, printed: Printed) -> Result<(), i32> {
        match self.repl.evaluate_forms(text, printed) {
            Reply::Done => Ok(()),
            failure => {
                let status = failure.status();
                self.show(failure).and(Err(status))
            }
        }
    }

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
