//! What a read-eval-print loop needs of the expander. The terminal is its caller's business.

mod commands;
mod libraries;

use std::path::PathBuf;
use std::rc::Rc;

use cargo_scheme_runtime::io::{Notation, port};
use cargo_scheme_runtime::machine::signals::Signal;
use cargo_scheme_runtime::machine::{Code, Procedure, Settings, Site, Stop};
use cargo_scheme_runtime::program::{UNCAUGHT_STATUS, exit_status};
use cargo_scheme_runtime::syntax::{Name, Syntax};
use cargo_scheme_runtime::value::Value;

use super::Evaluator;
use crate::core::Expr;
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::Outcome;
use crate::harness::RustProcedures;
use crate::interpret::{Compiled, Interrupt};
use crate::load::{Host, Options, Program, Session};
use crate::module::Dialect;
use crate::source::{self, Source};

const SUPPORT: &[&str] = &["cargo-scheme", "repl"];

pub struct Repl {
    evaluator: Evaluator,
    inputs: usize,
    /// The calls that were under way when something was last raised and not handled.
    backtrace: Vec<(Site, usize)>,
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

impl Reply {
    /// That of a program which ends so.
    pub fn status(&self) -> i32 {
        match self {
            Reply::Done => 0,
            Reply::Refused(_) | Reply::Interrupted => 1,
            Reply::Raised(_) => UNCAUGHT_STATUS,
            Reply::Exit(status) => *status,
        }
    }
}

/// Which of the forms of an input have their values printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Printed {
    All,
    Last,
    None,
}

impl Repl {
    /// A new top level. It must live in [`crate::with_deep_stack`].
    pub fn new(options: &Options, host: Rc<dyn Host>, settings: Settings) -> Result<Repl> {
        let dirs = std::iter::once(PathBuf::new()).chain(options.library_dirs.iter().cloned());
        Repl::start(Session::new(host, options, dirs.collect()), settings, &[])
    }

    /// One in an executable, which has the libraries of `program` as `compiled` code. Standard input is
    /// the loop's alone.
    pub(crate) fn with_compiled(
        mut session: Session,
        settings: Settings,
        program: Program,
        compiled: &'static [Compiled],
    ) -> Result<Repl> {
        session.adopt(Rc::new(program))?;
        let mut repl = Repl::start(session, settings, compiled)?;
        repl.let_signal_interrupt();
        repl.support("close-input", Value::FALSE).map(|_| repl)
    }

    /// Compiled code does not look at the interrupt, but it does stop for the handler of a signal.
    fn let_signal_interrupt(&mut self) {
        static STOP: Procedure = Procedure::new(&Code {
            name: "interrupt",
            args0: Some(|cx, _| match cx.state::<Interrupt>().is_raised() {
                true => cx.exit(1),
                false => Some(Value::UNSPECIFIED),
            }),
            ..Code::NONE
        });
        let (interrupt, cx) = (self.interrupt().clone(), self.evaluator.cx());
        *cx.state() = interrupt;
        cx.set_signal_handler(Signal::Interrupt, STOP.value());
    }

    fn start(session: Session, settings: Settings, compiled: &'static [Compiled]) -> Result<Repl> {
        let dialect = session.options.dialect.unwrap_or(Dialect::Chez);
        let mut evaluator = Evaluator::new(session, settings, Notation::default(), compiled);
        evaluator.show_paths();
        evaluator.registry.instances.may_reload = true;
        evaluator.cx().own_signals();
        // An error may be asked about after the fact.
        evaluator.cx().keep_origins();
        let mut repl = Repl { evaluator, inputs: 0, backtrace: Vec::new() };
        repl.switch_to(dialect)?;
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

    /// Carries out what was typed: a command such as `,help`, or else forms, whose values it prints.
    pub fn evaluate(&mut self, text: &str) -> Reply {
        let reply = match text.trim_start().strip_prefix(',') {
            Some(_) => self.obey(text),
            None => self.evaluate_text(text, Printed::All),
        };
        self.conclude(reply)
    }

    /// The same for a text that can be nothing but forms.
    pub fn evaluate_forms(&mut self, text: &str, printed: Printed) -> Reply {
        let reply = self.evaluate_text(text, printed);
        self.conclude(reply)
    }

    /// A directive before the first form starts a top level of that dialect.
    fn evaluate_text(&mut self, text: &str, printed: Printed) -> Result<Reply> {
        let source = self.read(text)?;
        if let Some(name) = source.directive {
            self.switch_to(name.parse().map_err(|error| Diagnostic::new(error, None))?)?;
        }
        self.evaluate_each(&source.forms, printed)
    }

    fn read(&mut self, text: &str) -> Result<Source> {
        self.inputs += 1;
        let file = Name::new(&format!("<input {}>", self.inputs));
        self.evaluator.session.files.add_typed(file, text);
        source::read(file, text, false)
    }

    /// It stops at the first that fails.
    fn evaluate_each(&mut self, forms: &[Syntax], printed: Printed) -> Result<Reply> {
        let prints = |index| match printed {
            Printed::All => true,
            Printed::Last => index + 1 == forms.len(),
            Printed::None => false,
        };
        let mut replies = forms.iter().enumerate().map(|it| self.evaluate_form(it.1, prints(it.0)));
        replies.find(|reply| !matches!(reply, Ok(Reply::Done))).unwrap_or(Ok(Reply::Done))
    }

    /// Flushes all output, and says how the input ended.
    fn conclude(&mut self, reply: Result<Reply>) -> Reply {
        let reply = match reply {
            Ok(Reply::Done) => self.flush_results(),
            failure => failure,
        };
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

    fn evaluate_form(&mut self, form: &Syntax, prints: bool) -> Result<Reply> {
        let outcome = self.evaluator.run(|answerer| {
            let namespace = answerer.namespace(Value::FALSE)?;
            answerer.eval_in(&namespace, form)
        })?;
        let outcome = match outcome {
            Ok(result) if prints => self.support("print-result", result)?,
            other => other,
        };
        Ok(self.reply_to(outcome))
    }

    fn reply_to(&mut self, outcome: Outcome) -> Reply {
        outcome.map_or_else(|stop| self.recover(stop), |_| Reply::Done)
    }

    /// Leaves the extents that a stopped run was in, so that its parameters and ports are restored.
    fn recover(&mut self, stop: Stop) -> Reply {
        let reply = match stop {
            Stop::Uncaught(uncaught) => {
                let report = uncaught.report(self.evaluator.cx());
                self.backtrace = uncaught.backtrace;
                Reply::Raised(report)
            }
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
