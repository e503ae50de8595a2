//! All that the command itself says: progress, warnings and errors.
//!
//! A failure to say it is ignored, since there is nowhere left to report one.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use cargo_scheme_expander::Diagnostic;
use clap::builder::styling::{AnsiColor, Style};
use serde_json::{Value, json};

use super::json::{compiler_artifact, compiler_message};
use crate::report;

const STATUS: Style = AnsiColor::BrightGreen.on_default().bold();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verbosity {
    Quiet,
    Normal,
    /// How many times `-v` was given.
    Verbose(u8),
}

pub struct Shell {
    pub verbosity: Verbosity,
    pub color: ColorChoice,
    /// Errors go to standard output, as Cargo's JSON messages.
    pub json: bool,
}

impl Shell {
    /// A line of progress, aligned with Cargo's.
    pub fn status(&self, verb: &str, subject: impl Display) {
        if self.verbosity != Verbosity::Quiet {
            self.say(format_args!("{STATUS}{verb:>12}{STATUS:#} {subject}"));
        }
    }

    /// A line of progress that only `-v` shows.
    pub fn detail(&self, verb: &str, subject: impl Display) {
        if let Verbosity::Verbose(_) = self.verbosity {
            self.status(verb, subject);
        }
    }

    pub fn warn(&self, message: impl Display) {
        if self.verbosity != Verbosity::Quiet {
            self.say(format_args!("{WARNING}warning{WARNING:#}: {message}"));
        }
    }

    /// Reports an error, which was met in compiling `program` if there is one.
    pub fn error(&self, diagnostic: &Diagnostic, program: Option<&Path>) {
        match program {
            // As in Cargo, only what is wrong with the source has a form in JSON.
            Some(program) if self.json && diagnostic.span.is_some() => {
                diagnostic.all().for_each(|it| self.message(compiler_message(it, program)));
            }
            _ => self.say(report::styled(diagnostic)),
        }
    }

    /// Passes on one of Cargo's `compiler-message` lines. Only one with a position stays JSON.
    pub fn relay(&self, line: &Value) {
        let text = line["message"]["rendered"].as_str().unwrap_or_default();
        if self.json && line["message"]["spans"][0].is_object() {
            self.message(line.clone());
        } else {
            self.say(text.strip_suffix('\n').unwrap_or(text));
        }
    }

    /// Reports something about the source of `program`, after which there is more to say.
    pub fn diagnostic(&self, diagnostic: &Diagnostic, program: &Path) {
        match self.json {
            true => self.message(compiler_message(diagnostic, program)),
            false => self.say(format_args!("{}\n", report::styled(diagnostic))),
        }
    }

    pub fn built(&self, program: &Path, executable: &Path) {
        self.status("Built", executable.display());
        self.message(compiler_artifact(program, executable));
    }

    /// The last message in JSON.
    pub fn finished(&self, success: bool) {
        self.message(json!({ "reason": "build-finished", "success": success }));
    }

    /// The options that make Cargo talk in the same way.
    pub fn cargo_options(&self) -> Vec<&'static str> {
        let mut options = match self.verbosity {
            Verbosity::Quiet => vec!["--quiet"],
            Verbosity::Normal => Vec::new(),
            Verbosity::Verbose(level) => vec!["--verbose"; level.into()],
        };
        options.push(match self.color {
            ColorChoice::Auto => "--color=auto",
            ColorChoice::Never => "--color=never",
            ColorChoice::Always | ColorChoice::AlwaysAnsi => "--color=always",
        });
        options
    }

    fn say(&self, line: impl Display) {
        let mut stderr = AutoStream::new(io::stderr().lock(), self.color);
        let _ = stderr.write_all(format!("{line}\n").as_bytes());
    }

    fn message(&self, message: Value) {
        if self.json {
            let _ = writeln!(io::stdout(), "{message}");
        }
    }
}
