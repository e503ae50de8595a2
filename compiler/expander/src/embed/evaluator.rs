//! The expander inside a [`Scheme`](cargo_scheme_runtime::Scheme).

use std::cell::{OnceCell, RefCell};
use std::mem;
use std::rc::Rc;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::syntax::{Label, Name, Syntax};
use cargo_scheme_runtime::value::Value;
use cargo_scheme_runtime::{Error, ErrorKind, evaluation};
use rustc_hash::FxHashMap;

use super::CompiledLibraries;
use super::ledger::Ledger;
use super::script::{Generation, SYNTAX_PER_BYTE, Script, Text, and_then_ask};
use super::{decoded, on_deep_stack};
use crate::core::Expr;
use crate::diagnostic::{Diagnostic, Result};
use crate::evaluate::{Answer, Answerer, Evaluator};
use crate::expand::{Grants, Namespace};
use crate::load::{Disk, Options, Session};
use crate::module::Origin;
use crate::{dialect, source};

/// What positions call the text of an `eval`.
const TYPED: &str = "<script>";

/// What the clones of an environment share.
#[derive(Default)]
pub(super) struct Sandbox {
    pub namespace: OnceCell<Namespace>,
    pub grants: RefCell<Rc<Grants>>,
}

/// What an environment asks. It comes with its sandbox, and with a value.
pub(super) enum Request {
    Open(Vec<String>),
    AllowImport(String),
    Define(String),
    Get(String),
    Run(Text),
}

pub(super) struct Embedded {
    /// It has a heap of its own, which stays empty: to answer, it changes that for the one that asks.
    evaluator: Option<Box<Evaluator>>,
    adopted: Vec<&'static CompiledLibraries>,
    /// By the addresses of their sandboxes, which they keep from being used again.
    ledgers: FxHashMap<*const Sandbox, Ledger>,
    /// How many there may be before those of dropped environments are looked for.
    ledger_limit: usize,
}

impl Embedded {
    pub fn new(libraries: &'static CompiledLibraries) -> Embedded {
        let options = Options {
            features: libraries.features.iter().copied().map(String::from).collect(),
            standard_libraries: libraries.image.standard_libraries,
            ..Options::default()
        };
        let units = decoded::standard_units(libraries);
        let session = Session::with_units(units, Rc::new(Disk), &options, Vec::new());
        let mut evaluator = Evaluator::new(session, Settings::default(), Notation::default(), &[]);
        evaluator.registry.instances.embed(evaluator.unit.id);
        let evaluator = Some(Box::new(evaluator));
        Embedded { evaluator, adopted: Vec::new(), ledgers: FxHashMap::default(), ledger_limit: 0 }
    }

    pub fn adopt(
        &mut self,
        libraries: &'static CompiledLibraries,
    ) -> std::result::Result<(), Error> {
        let is_new = !self.adopted.iter().any(|&it| std::ptr::eq(it, libraries));
        let Some(evaluator) = self.evaluator.as_mut().filter(|_| is_new) else { return Ok(()) };
        on_deep_stack(|| evaluator.session.adopt_units(&decoded::own_units(libraries).units))
            .map_err(|error| to_error(&error))?;
        evaluator.registry.instances.add_compiled(libraries.image.compiled);
        libraries.image.extensions.iter().for_each(|extension| extension.link());
        self.adopted.push(libraries);
        Ok(())
    }

    /// Does `work` in the heap of `cx`.
    fn within<T>(&mut self, cx: &mut Cx, work: impl FnOnce(&mut Self, &mut Answerer) -> T) -> T {
        let mut evaluator = self.evaluator.take().expect("it answers one question at a time");
        mem::swap(cx, evaluator.cx());
        let result = on_deep_stack(|| work(self, &mut evaluator.answerer()));
        mem::swap(cx, evaluator.cx());
        self.evaluator = Some(evaluator);
        result
    }

    fn answer_to(&mut self, it: &mut Answerer, question: Value) -> Result<Answer> {
        let mut parts = question.items();
        let (topic, operand) = (parts.next().unwrap_or(question), parts.next().unwrap_or(question));
        if let Some((script, index)) = topic.as_foreign::<Rc<Script>>().zip(operand.as_fixnum()) {
            return go_on(it, Rc::clone(script), index as usize);
        }
        let Some((sandbox, request)) = topic.as_foreign::<(Rc<Sandbox>, Request)>() else {
            return Ok(it.answer_to(question));
        };
        // Expansion may run code, and so collect.
        let root = it.cx().new_root(question);
        let answer = self.serve(it, sandbox, request, |it| {
            it.cx().root(root).items().nth(1).unwrap_or(Value::FALSE)
        });
        it.cx().release_root(root);
        answer
    }

    fn serve(
        &mut self,
        it: &mut Answerer,
        sandbox: &Rc<Sandbox>,
        request: &Request,
        value: impl Fn(&mut Answerer) -> Value,
    ) -> Result<Answer> {
        let identifier = |name| Syntax::list(Vec::new(), None).with_name(Name::new(name));
        match request {
            Request::Open(imports) => it.aside(|it| {
                if self.ledgers.len() > self.ledger_limit {
                    self.close_ledgers(it);
                }
                let specs =
                    imports.iter().map(|text| one_form(text)).collect::<Result<Vec<_>>>()?;
                let namespace = it.namespace_importing(&specs, true)?;
                sandbox.namespace.get_or_init(|| namespace);
                let first = it.expander().imported_since(0);
                Ok(it.run_code(first, Expr::UNSPECIFIED))
            }),
            Request::AllowImport(library) => {
                let import = dialect::header_import(&one_form(library)?)?;
                let Origin::Library(name, ..) = import.set.origin() else {
                    return Err(Diagnostic::new(format!("`{library}` is no library"), None));
                };
                let unit = it.loader().import(name, None)?;
                Rc::make_mut(&mut sandbox.grants.borrow_mut()).libraries.push(unit.id);
                Ok(Answer::value(Value::UNSPECIFIED))
            }
            Request::Define(name) => {
                let labels = self.begin(it, sandbox);
                confined(it, sandbox, &labels, |it, namespace| {
                    let label = it.expander().make_variable(namespace, &identifier(name))?;
                    let value = value(it);
                    it.registry.instances.assign(label, value);
                    Ok(Answer::value(Value::UNSPECIFIED))
                })
            }
            Request::Get(name) => {
                let labels = self.begin(it, sandbox);
                confined(it, sandbox, &labels, |it, namespace| {
                    it.eval_in(namespace, &identifier(name))
                })
            }
            Request::Run(text) => {
                let bytes = text.bytes.len().saturating_mul(SYNTAX_PER_BYTE);
                if !evaluation::has_room(it.cx(), bytes) {
                    return Err(Diagnostic::new("out of memory: the script is too large", None));
                }
                let file =
                    text.path.as_ref().map_or(Name::new(TYPED), |path| it.session.files.name(path));
                let forms = source::read(file, &source::decode(file, &text.bytes)?, false)?.forms;
                let (labels, _charge) = (self.begin(it, sandbox), it.cx().charge(bytes));
                let script =
                    Rc::new(Script { sandbox: Rc::clone(sandbox), forms, labels, _charge });
                confined(it, sandbox, &script.labels, |it, namespace| {
                    it.expander().withdraw_from(namespace, &script.forms)
                })?;
                go_on(it, script, 0)
            }
        }
    }

    fn begin(&mut self, it: &mut Answerer, sandbox: &Rc<Sandbox>) -> Rc<RefCell<Generation>> {
        let ledger =
            self.ledgers.entry(Rc::as_ptr(sandbox)).or_insert_with(|| Ledger::new(sandbox));
        ledger.begin(it.registry)
    }

    /// Frees what dropped environments have made, and tells whether there was any.
    fn close_ledgers(&mut self, it: &mut Answerer) -> bool {
        let closed = self.ledgers.extract_if(|_, ledger| ledger.is_closed());
        let has_freed = closed.fold(false, |any, (_, mut ledger)| ledger.sweep(it.registry) | any);
        self.ledger_limit = self.ledgers.len() + self.ledgers.len() / 4;
        has_freed
    }
}

impl evaluation::Evaluator for Embedded {
    fn answer(
        &mut self,
        cx: &mut Cx,
        question: Value,
    ) -> std::result::Result<(Value, Vec<Value>), Error> {
        let answer = self.within(cx, |this, it| this.answer_to(it, question));
        answer.map(|it| (it.callee, it.arguments)).map_err(|error| to_error(&error))
    }

    fn tidy(&mut self, cx: &mut Cx) -> bool {
        self.within(cx, |this, it| {
            let has_freed = this.close_ledgers(it);
            this.ledgers.values_mut().fold(has_freed, |any, ledger| ledger.sweep(it.registry) | any)
        })
    }
}

impl Drop for Embedded {
    fn drop(&mut self) {
        if let (Some(evaluator), Some(libraries)) = (&self.evaluator, self.adopted.first()) {
            decoded::keep_standard(libraries, &evaluator.session.units);
        }
        on_deep_stack(|| self.evaluator = None);
    }
}

/// The answer that runs the form at `index`, and then the rest.
fn go_on(it: &mut Answerer, script: Rc<Script>, index: usize) -> Result<Answer> {
    let Some(form) = script.forms.get(index) else { return Ok(Answer::value(Value::UNSPECIFIED)) };
    let answer =
        confined(it, &script.sandbox, &script.labels, |it, namespace| it.eval_in(namespace, form))?;
    if index + 1 == script.forms.len() {
        return Ok(answer);
    }
    let cx = it.cx();
    let question = [cx.new_foreign(script), Value::fixnum(index as i64 + 1)];
    let question = cx.list(&question);
    Ok(and_then_ask(cx, answer, question))
}

/// Does `work` with no more than the sandbox grants, and notes the labels that it makes and uses.
fn confined<T>(
    it: &mut Answerer,
    sandbox: &Sandbox,
    generation: &RefCell<Generation>,
    work: impl FnOnce(&mut Answerer, &Namespace) -> Result<T>,
) -> Result<T> {
    let namespace = sandbox.namespace.get().expect("an environment is opened as it is made");
    it.aside(|it| {
        let (unit, first) = (it.unit.id, it.registry.next_index);
        it.session.job.grants = Some(Rc::clone(&sandbox.grants.borrow()));
        let result = work(it, namespace);
        it.session.job.grants = None;
        let both = |index| [true, false].map(|is_top_level| Label { unit, index, is_top_level });
        let Generation { made, used } = &mut *generation.borrow_mut();
        let is_lasting = |label: &Label| it.registry.is_lasting(*label);
        made.extend((first..it.registry.next_index).flat_map(both).filter(is_lasting));
        used.extend(
            it.unit.usage.own_labels.iter().filter(|&&label| it.registry.is_keyword(label)),
        );
        result
    })
}

fn one_form(text: &str) -> Result<Syntax> {
    let forms = source::read(Name::new("<imports>"), text, false)?.forms;
    let [form] = forms
        .try_into()
        .map_err(|_| Diagnostic::new(format!("`{text}` is not one import"), None))?;
    Ok(form)
}

fn to_error(diagnostic: &Diagnostic) -> Error {
    let suggestion = diagnostic.suggestion().map(|it| format!(" ({it})")).unwrap_or_default();
    let error = Error::of(ErrorKind::Syntax, format!("{}{suggestion}", diagnostic.message));
    error.at(diagnostic.span.map(|span| span.to_string()))
}
