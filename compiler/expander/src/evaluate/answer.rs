//! Answering the questions of a run, in the heap of that run.

use std::rc::Rc;

use cargo_scheme_runtime::data::condition::{self, Standard};
use cargo_scheme_runtime::evaluation::answer_for_rust;
use cargo_scheme_runtime::machine::{Cx, Stop};
use cargo_scheme_runtime::primitives::procedure;
use cargo_scheme_runtime::syntax::UnitId;
use cargo_scheme_runtime::value::{Text, Value};

use super::question::Question;
use crate::core::Expr;
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::{Context, Expander, Inquiry, Loader, Outcome, Registry, UnitBuilder};
use crate::load::{Program, Session};

/// How many runs may wait for the expander at once. Each has native stack of its own.
const MAX_PAUSES: usize = 200;

/// A call for the asking code to make.
pub(crate) struct Answer {
    pub callee: Value,
    pub arguments: Vec<Value>,
}

impl Answer {
    pub fn value(value: Value) -> Answer {
        Answer::values(vec![value])
    }

    pub fn values(values: Vec<Value>) -> Answer {
        Answer { callee: procedure::values.value(), arguments: values }
    }
}

/// What an [`Expander`] has, with the whole session for its loader. The unit and the context are those
/// of the transformer that asks, if one does.
pub(crate) struct Answerer<'e> {
    pub session: &'e mut Session,
    pub registry: &'e mut Registry,
    pub unit: &'e mut UnitBuilder,
    pub context: Context,
}

impl Answerer<'_> {
    /// Carries a run on until it stops for some other reason than a question.
    pub fn carry_on(&mut self, mut outcome: Outcome) -> Outcome {
        while let Err(Stop::Asked(asked)) = outcome {
            let Some(question) = Question::parse(asked) else {
                // All else that a run stops to ask for is fuel, or that Rust be called.
                outcome = answer_for_rust(self.cx(), asked);
                continue;
            };
            let Answer { callee, arguments } = self.answer_or_raise(question);
            outcome = self.cx().answer(callee, &arguments);
        }
        outcome
    }

    /// For a run that someone else carries on.
    pub fn answer_to(&mut self, asked: Value) -> Answer {
        match Question::parse(asked) {
            Some(question) => self.answer_or_raise(question),
            None => {
                self.raise(&[Standard::Assertion], Diagnostic::new("no one can answer this", None))
            }
        }
    }

    fn answer_or_raise(&mut self, question: Question) -> Answer {
        let failure = question.failure();
        self.answer(question).unwrap_or_else(|error| self.raise(failure, error))
    }

    fn answer(&mut self, question: Question) -> Result<Answer> {
        if self.cx().pauses() > MAX_PAUSES {
            let message =
                format!("transformers have called the expander more than {MAX_PAUSES} deep");
            return Err(Diagnostic::new(message, self.context.span));
        }
        match question {
            Question::Lookup { identifier, key } => {
                self.expander().look_up(&identifier, key.as_ref()).map(Answer::value)
            }
            Question::Eval { form, environment } => self.aside(|it| it.eval(form, environment)),
            Question::Expand { form, environment } => self.aside(|it| it.expand(form, environment)),
            Question::Anticipate { forms, environment } => {
                self.aside(|it| it.anticipate(&forms, environment))
            }
            Question::Library { name } => self.aside(|it| it.describe_library(name)),
            Question::Libraries => Ok(self.libraries()),
            Question::Environment { imports, is_open } => {
                self.aside(|it| it.new_environment(imports, is_open))
            }
            Question::Copy { environment, is_open } => {
                self.aside(|it| it.copy_environment(environment, is_open))
            }
            Question::IsBound { name, environment } => {
                self.aside(|it| it.is_bound(name, environment))
            }
            Question::Read { file } => self.read(&file),
            Question::Differs { file, digest } => {
                Ok(Answer::value(Value::boolean(self.session.differs(&file, &digest))))
            }
            Question::Resolve { path, importer, loads, environment } => {
                self.aside_in(environment, |it| it.resolve(path, importer, loads))
            }
            Question::Require { module, export, is_for_syntax, environment } => {
                self.aside_in(environment, |it| it.require(module, export, is_for_syntax))
            }
            Question::Namespace { is_empty } => self.aside(|it| it.new_namespace(is_empty)),
            Question::ModuleNamespace { module, environment } => {
                self.aside_in(environment, |it| it.module_namespace(module))
            }
            Question::Sibling { environment } => {
                Ok(self.empty_namespace(self.modules_of(environment)))
            }
            Question::Attach { module, source, target } => {
                self.aside_in(source, |it| it.attach(module, target))
            }
            Question::Names { environment } => self.aside(|it| it.names(environment)),
            Question::Place { form, environment } => self.aside(|it| it.place(form, environment)),
            Question::Local(inquiry) => self.inquire(inquiry),
        }
    }

    /// What goes wrong in another macro is an error in the source, and is reported where that is.
    fn inquire(&mut self, inquiry: Inquiry) -> Result<Answer> {
        let answer = self.expander().inquire(inquiry);
        if let (Err(error), Some(current)) = (&answer, self.unit.macro_uses.last_mut()) {
            current.failure = Some(error.clone());
        }
        answer.map(Answer::value)
    }

    /// As [`Answerer::aside`], with the modules of an environment.
    fn aside_in<T>(
        &mut self,
        environment: Value,
        work: impl FnOnce(&mut Answerer) -> Result<T>,
    ) -> Result<T> {
        self.aside(|it| it.with_modules(it.modules_of(environment), |it| work(it)))
    }

    /// Does `work` apart from any expansion that is under way.
    pub fn aside<T>(&mut self, work: impl FnOnce(&mut Answerer) -> Result<T>) -> Result<T> {
        let Answerer { session, registry, unit: outer, context } = self;
        let (scope, level) = (registry.local_scope(), registry.instances.level);
        if registry.instances.is_run {
            session.forget_files();
        }
        session.search_also(registry.instances.cx.library_dirs());
        let mut unit = UnitBuilder::new(outer.id);
        let context = Context { depth: context.depth, ..Context::top_level(context.policy) };
        let result = work(&mut Answerer { session, registry, unit: &mut unit, context });
        registry.return_to(scope);
        registry.instances.level = level;
        // After an error, its objects still have a root.
        unit.live.finish(&mut registry.instances.cx);
        if !registry.instances.is_run {
            outer.depend_on(unit);
        }
        result
    }

    pub fn expander(&mut self) -> Expander<'_> {
        let context = self.context.clone();
        Expander { loader: self.session, registry: self.registry, unit: self.unit, context }
    }

    pub fn loader(&mut self) -> &mut dyn Loader {
        self.session
    }

    pub fn cx(&mut self) -> &mut Cx {
        &mut self.registry.instances.cx
    }

    /// The program that has asked. If a transformer of some unit has, there is none.
    pub(super) fn program(&self) -> Option<Rc<Program>> {
        self.session.running.clone().filter(|_| self.registry.instances.is_run)
    }

    /// The answer that raises `error`, as a condition of these `types`.
    fn raise(&mut self, types: &[Standard], error: Box<Diagnostic>) -> Answer {
        Answer { callee: procedure::raise.value(), arguments: vec![self.condition(types, error)] }
    }

    pub(super) fn condition(&mut self, types: &[Standard], error: Box<Diagnostic>) -> Value {
        let message = self.session.files.illustrate(error).to_string();
        let cx = self.cx();
        let make = |kind: &Standard| match kind {
            Standard::Syntax => kind.make(cx, &[Value::FALSE, Value::FALSE]),
            _ => kind.make(cx, &[]),
        };
        let parts = types.iter().map(make).collect();
        let message = Text::from_str(cx, &message).value();
        condition::annotated(cx, parts, Value::FALSE, message, &[])
    }

    /// The answer that runs `code`, after the units in `first` and those whose variables it uses.
    pub fn run_code(&mut self, first: Vec<UnitId>, mut code: Expr) -> Answer {
        self.session.replace_equality(&mut code);
        let mut expander = self.expander();
        let units = [first, expander.units_used_by(&code)].concat();
        let code = expander.after_units(units, code);
        let instances = &mut self.registry.instances;
        let (parameters, arguments): (Vec<_>, _) =
            self.unit.live.finish(&mut instances.cx).into_iter().unzip();
        Answer { callee: instances.procedure(&parameters, &code), arguments }
    }
}
