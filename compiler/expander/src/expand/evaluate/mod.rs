//! The expander at the service of running code: `eval`, `environment`, `load`, `dynamic-require`, and a
//! transformer's lookups.
//!
//! That code *asks*, and its run pauses. So the expander is never re-entered from below: it starts the
//! run, and answers in the same heap. A program that evaluates code is such a run from its first step.

mod dynamic;
mod environment;
mod live;
mod mentions;
mod repl;

use std::rc::Rc;

use cargo_scheme_runtime::data::condition::{self, Standard};
use cargo_scheme_runtime::generated::answer_callback;
use cargo_scheme_runtime::machine::{self, Stop};
use cargo_scheme_runtime::primitives::procedure;
use cargo_scheme_runtime::syntax::{Name, Syntax, UnitId};
use cargo_scheme_runtime::value::{Argument, Text, Value};

use self::environment::Environment;
use super::{Expander, Timing};
use crate::core::{Expr, Variable};
use crate::diagnostic::{Diagnostic, Result};
use crate::interpret::Instances;
use crate::load::{Job, Program, Session};
use crate::module::{Dialect, Fingerprint, LibraryName, Policy};

pub(super) use self::live::LiveData;
pub use self::repl::{Repl, Reply};

type Outcome = std::result::Result<Value, Stop>;

/// How many runs may wait for the expander at once. Each has native stack of its own.
const MAX_PAUSES: usize = 200;

#[derive(Default)]
pub(super) struct Evaluator<'a> {
    /// The program that is running. While a file is expanded, none is.
    program: Option<&'a Program>,
    /// The interaction environment, once it has been used.
    interaction: Option<Rc<Environment>>,
}

/// A call for the asking code to make.
struct Answer {
    callee: Value,
    arguments: Vec<Value>,
}

impl Answer {
    fn value(value: Value) -> Answer {
        Answer { callee: procedure::values.value(), arguments: vec![value] }
    }
}

/// Runs `program` to its end, and gives its exit status.
pub(crate) fn run<'a>(
    session: &mut Session<'a>,
    program: &'a Program,
    instances: Instances,
) -> i32 {
    let job = &mut Job::new(session, Name::new("eval"));
    for (known_as, name) in &program.main().declares {
        let unit = job.session.unit(name.unit_id()).cloned();
        job.declarations.extend(unit.map(|unit| (known_as.clone(), unit)));
    }
    let mut expander = Expander::for_run(job, instances);
    expander.evaluator.program = Some(program);
    let main = expander.instance_of(program.main().id);
    expander.instances.cx.terminate_on_signals();
    let outcome = expander.instances.cx.run_instance(main);
    let outcome = expander.answer_questions(outcome);
    let status = machine::conclude(&mut expander.instances.cx, outcome);
    // The process is about to end, which is quicker than freeing the heap.
    std::mem::forget(expander);
    status
}

impl<'j, 's, 'a> Expander<'j, 's, 'a> {
    /// An expander whose heap is that of a run. All that it evaluates belongs to one unit.
    fn for_run(job: &'j mut Job<'s, 'a>, instances: Instances) -> Self {
        let unit = Fingerprint::of([&b"evaluated"[..], b"code", b""]).unit_id();
        Expander::new(job, unit, Policy::STRICT, instances)
    }

    /// Carries a run on until it stops for some other reason than a question.
    pub(super) fn answer_questions(&mut self, mut outcome: Outcome) -> Outcome {
        while let Err(Stop::Asked(question)) = outcome {
            let parts: Vec<_> = question.items().collect();
            if parts.first().is_some_and(|first| first.as_closure().is_some()) {
                outcome = answer_callback(&mut self.instances.cx, question);
                continue;
            }
            let topic = parts
                .first()
                .and_then(|it| it.as_symbol())
                .map_or("", |it| Name::new(it.name()).as_str());
            let answer = self.answer(topic, parts.get(1..).unwrap_or_default());
            let Answer { callee, arguments } =
                answer.unwrap_or_else(|error| self.raise(topic, error));
            outcome = self.instances.cx.answer(callee, &arguments);
        }
        outcome
    }

    fn answer(&mut self, topic: &str, operands: &[Value]) -> Result<Answer> {
        if self.instances.cx.pauses() > MAX_PAUSES {
            let message =
                format!("transformers have called the expander more than {MAX_PAUSES} deep");
            return Err(Diagnostic::new(message, self.span));
        }
        if topic == "lookup" {
            let identifiers: Vec<_> = operands.iter().copied().filter_map(Syntax::accept).collect();
            return self.look_up(&identifiers[0], identifiers.get(1)).map(Answer::value);
        }
        self.aside(|this| match (topic, operands) {
            ("eval", &[form, environment]) => this.answer_eval(form, environment),
            ("environment", &[specs, is_open]) => this.answer_environment(specs, is_open.is_true()),
            ("copy", &[environment, is_open]) => this.answer_copy(environment, is_open.is_true()),
            ("bound?", &[name, environment]) => this.answer_is_bound(name, environment),
            ("read", &[path]) => this.answer_read(path),
            ("resolve", &[path, importer, loads]) => {
                this.answer_resolve(path, importer, loads.is_true())
            }
            ("require", &[module, export, is_for_syntax]) => {
                this.answer_require(module, export, is_for_syntax.is_true())
            }
            _ => Err(Diagnostic::new(format!("the expander cannot answer `{topic}`"), None)),
        })
    }

    /// Does `work` as if no expansion were under way, and leaves the one that is as it was, even
    /// after an error.
    fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        use std::mem::take;
        let place = (take(&mut self.phase), take(&mut self.span), take(&mut self.procedure));
        let scopes = (take(&mut self.awaited), take(&mut self.language), take(&mut self.live));
        let records =
            (take(&mut self.meanings), take(&mut self.expand_time), take(&mut self.locals));
        let (policy, depth, imports) = (self.policy, self.depth, self.imports.len());
        let (properties, level) = (self.properties.local_count(), self.instances.level);

        let (trace, effort) = (take(&mut self.trace), take(&mut self.effort));
        if self.instances.is_run {
            // A file may have been put right since.
            self.job.session.failures.clear();
        }

        let result = self.without_recovery(work);

        (self.trace, self.effort) = (trace, effort);

        for label in std::mem::replace(&mut self.locals, records.2) {
            self.bindings.remove(&label);
        }
        self.properties.truncate(properties);
        (self.phase, self.span, self.procedure) = place;
        take(&mut self.live).discard(&mut self.instances.cx);
        (self.awaited, self.language, self.live) = scopes;
        (self.meanings, self.expand_time) = (records.0, records.1);
        (self.policy, self.depth, self.instances.level) = (policy, depth, level);
        if self.instances.is_run {
            self.imports.truncate(imports);
        }
        // What a transformer has imported is not for the run, but the expansion depends on it.
        self.imports.iter_mut().skip(imports).for_each(|import| import.1 = Timing::Never);
        result
    }

    /// The answer that raises `error` as a condition.
    fn raise(&mut self, topic: &str, error: Box<Diagnostic>) -> Answer {
        let message = self.job.session.files.illustrate(error).to_string();
        let cx = &mut self.instances.cx;
        let kinds = match topic {
            "read" => vec![Standard::Lexical.make(cx, &[]), Standard::IoRead.make(cx, &[])],
            "require" => vec![Standard::Assertion.make(cx, &[])],
            "resolve" => vec![Standard::Error.make(cx, &[])],
            _ => vec![Standard::Syntax.make(cx, &[Value::FALSE, Value::FALSE])],
        };
        let message = Text::from_str(cx, &message).value();
        let payload = condition::annotated(cx, kinds, Value::FALSE, message, &[]);
        Answer { callee: procedure::raise.value(), arguments: vec![payload] }
    }

    /// The answer that runs `code`, after the units in `first` and those whose variables it uses.
    fn run_code(&mut self, first: Vec<UnitId>, code: Expr) -> Answer {
        let units = [first, self.units_used_by(&code)].concat();
        let code = self.after_units(units, code);
        let (parameters, arguments): (Vec<_>, _) =
            self.live.finish(&mut self.instances.cx).into_iter().unzip();
        Answer { callee: self.instances.procedure(&parameters, &code), arguments }
    }

    /// A reference to what a standard library exports as `name`.
    fn standard_variable(&mut self, library: &[&str], name: &str) -> Result<Expr> {
        let library = self.job.language(&LibraryName::new(library))?;
        let export = library.exports.iter().find(|export| export.0.as_str() == name);
        Ok(Expr::Reference(Variable::Global(export.expect("the library exports it").1)))
    }

    /// The dialect of the interaction environment.
    fn top_level_dialect(&self) -> Dialect {
        let own = self.evaluator.program.and_then(|program| program.main().interaction.as_ref());
        own.map_or_else(|| Dialect::with_notation(self.instances.cx.notation), |top| top.dialect)
    }
}
