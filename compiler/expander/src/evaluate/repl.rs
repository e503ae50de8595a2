//! What a read-eval-print loop needs of the expander. The terminal is its caller's business.

use std::path::PathBuf;
use std::rc::Rc;

use cargo_scheme_runtime::io::{Notation, port};
use cargo_scheme_runtime::machine::{Settings, Stop};
use cargo_scheme_runtime::program::exit_status;
use cargo_scheme_runtime::syntax::{Name, Syntax};
use cargo_scheme_runtime::value::Value;

use super::Evaluator;
use crate::core::Expr;
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::Outcome;
use crate::harness::RustProcedures;
use crate::interpret::Interrupt;
use crate::load::{Host, Options, Session};
use crate::module::Dialect;
use crate::source;

const SUPPORT: &[&str] = &["cargo-scheme", "repl"];

pub struct Repl {
    evaluator: Evaluator,
    inputs: usize,
}

/// How the evaluation of some input ended. Its values have been printed.
pub enum Reply {
    Done,
    /// It was not expanded.
    Refused(Box<Diagnostic>),
    /// The report of what it raised.
    Raised(String),
    Interrupted,
    Exit(i32),
}

impl Repl {
    /// A new top level. It must live in [`crate::with_deep_stack`].
    pub fn new(options: &Options, host: Rc<dyn Host>, settings: Settings) -> Result<Repl> {
        let dirs = std::iter::once(PathBuf::new()).chain(options.library_dirs.iter().cloned());
        let session = Session::new(host, options, dirs.collect());
        let mut evaluator = Evaluator::new(session, settings, Notation::default(), &[]);
        evaluator.cx().own_signals();
        // An error may be asked about after the fact.
        evaluator.cx().keep_origins();
        let mut repl = Repl { evaluator, inputs: 0 };
        repl.switch_to(options.dialect.unwrap_or(Dialect::Chez))?;
        // The loop's library takes note of the standard ports as it starts.
        repl.support("print-result", Value::UNSPECIFIED)?.ok();
        Ok(repl)
    }

    /// Lets the code call the Rust of a package. Standard input is then the loop's alone.
    pub(crate) fn serve_package(&mut self, procedures: RustProcedures) -> Result<()> {
        self.evaluator.registry.instances.rust = procedures;
        self.support("close-input", Value::FALSE).map(drop)
    }

    /// What stops an evaluation, from any thread.
    pub fn interrupt(&self) -> &Interrupt {
        self.evaluator.session.watchdog.interrupt()
    }

    /// Whether `text` ends in the middle of a datum.
    pub fn is_incomplete(text: &str) -> bool {
        source::is_incomplete(text)
    }

    /// The names that are bound, sorted.
    pub fn names(&self) -> Vec<&'static str> {
        let interaction = self.evaluator.registry.interaction.iter();
        interaction.flat_map(|environment| environment.names()).map(Name::as_str).collect()
    }

    /// The next line of standard input, read through the port that evaluated code reads too.
    pub fn read_line(&mut self) -> std::result::Result<Option<String>, Reply> {
        let outcome = self.support("read-input-line", Value::FALSE).map_err(Reply::Refused)?;
        outcome
            .map(|line| Some(line.as_text()?.iter().collect()))
            .map_err(|stop| self.recover(stop))
    }

    /// Evaluates each form of `text` and prints its values, until one fails. A directive before the
    /// first starts a top level of that dialect.
    pub fn evaluate(&mut self, text: &str) -> Reply {
        self.inputs += 1;
        let file = Name::new(&format!("<input {}>", self.inputs));
        self.evaluator.session.files.add_typed(file, text);
        let reply = source::read(file, text, false).and_then(|source| {
            if let Some(name) = source.directive {
                self.switch_to(name.parse().map_err(|error| Diagnostic::new(error, None))?)?;
            }
            let mut replies = source.forms.iter().map(|form| self.evaluate_form(form));
            let failure = replies.find(|reply| !matches!(reply, Ok(Reply::Done)));
            failure.unwrap_or_else(|| self.flush_results())
        });
        let flushed = port::flush_all(self.evaluator.cx());
        match (reply, flushed) {
            _ if self.interrupt().take() => Reply::Interrupted,
            (Err(error), _) => Reply::Refused(self.evaluator.session.files.illustrate(error)),
            // No one is left to read the output.
            (_, Err(_)) => Reply::Exit(1),
            (Ok(reply), _) => reply,
        }
    }

    /// Ends the line of standard output, if one has been begun. A prompt would be written over it.
    pub fn end_line(&mut self) {
        let _ = self.support("end-line", Value::FALSE);
        let _ = port::flush_all(self.evaluator.cx());
    }

    /// Flushes standard output as a program would, so that the loop ends when its reader has gone.
    fn flush_results(&mut self) -> Result<Reply> {
        Ok(match self.support("flush-results", Value::FALSE)? {
            Ok(_) => Reply::Done,
            Err(Stop::Uncaught(_)) => Reply::Exit(1),
            Err(stop) => self.recover(stop),
        })
    }

    fn switch_to(&mut self, dialect: Dialect) -> Result<()> {
        let interaction = self.evaluator.answerer().aside(|it| it.new_top_level(dialect))?;
        self.evaluator.registry.interaction = Some(Rc::new(interaction));
        self.evaluator.cx().notation = dialect.script().policy.notation;
        Ok(())
    }

    fn evaluate_form(&mut self, form: &Syntax) -> Result<Reply> {
        let outcome = self.evaluator.run(|answerer| {
            let namespace = answerer.namespace(Value::FALSE)?;
            answerer.eval_in(&namespace, form)
        })?;
        let outcome = match outcome {
            Ok(result) => self.support("print-result", result)?,
            stopped => stopped,
        };
        Ok(outcome.map_or_else(|stop| self.recover(stop), |_| Reply::Done))
    }

    /// Leaves the extents that a stopped run was in, so that its parameters and ports are restored.
    fn recover(&mut self, stop: Stop) -> Reply {
        let reply = match stop {
            Stop::Uncaught(uncaught) => Reply::Raised(uncaught.report(self.evaluator.cx())),
            _ if self.interrupt().take() => Reply::Interrupted,
            Stop::Exit(code) => return Reply::Exit(exit_status(code)),
            Stop::Asked(_) | Stop::Escaped => Reply::Done,
        };
        while let Some(after) = self.evaluator.cx().leave_abandoned_extent() {
            // Whatever goes wrong in that, the other extents are still to be left.
            let _ = self.evaluator.call(after, &[]);
            self.interrupt().take();
        }
        reply
    }

    /// Calls a procedure of the loop's own library.
    fn support(&mut self, name: &str, argument: Value) -> Result<Outcome> {
        self.evaluator.run(|answerer| {
            let mut expander = answerer.expander();
            let argument = expander.live_reference(argument);
            let call = Expr::call(expander.standard_variable(SUPPORT, name)?, vec![argument], None);
            Ok(answerer.run_code(Vec::new(), call))
        })
    }
}
