//! A script's transformers may use its earlier definitions, as if its forms were evaluated in turn.
//!
//! ```scheme
//! (define (square n) (* n n))
//! (define-syntax area (lambda (form) (square 12)))
//! ```
//!
//! Each top-level definition is remembered. When expand-time code is about to run, those that it leads
//! to are expanded and evaluated in the expansion's heap. No other form is, and the run has its own.

use cargo_scheme_runtime::syntax::{Label, Name, Span, Syntax};
use rustc_hash::FxHashMap;

use crate::core::definedness::Definition;
use crate::core::{Expr, Variable};
use crate::diagnostic::{LoadId, Result};
use crate::expand::body::{Body, Deferred, Target};
use crate::expand::errors::trace::Trace;
use crate::expand::unit::read_imports;
use crate::expand::{Context, Expander};
use crate::module::Policy;

#[derive(Default)]
pub(crate) struct EarlierDefinitions {
    /// For each variable, those of its definitions that have not been evaluated.
    by_variable: FxHashMap<Label, Vec<Remembered>>,
    count: usize,
    /// The imports that the variables hide.
    hidden: FxHashMap<Variable, Expr>,
    /// Those that loaded files have needed.
    borrowed: Vec<Borrowed>,
}

struct Borrowed {
    variable: (Variable, Name),
    /// Its value has no parts that could change.
    is_inert: bool,
    load: LoadId,
    span: Option<Span>,
}

struct Remembered {
    /// How many definitions came before it.
    position: usize,
    target: Target,
    value: Deferred,
    span: Option<Span>,
}

impl Expander<'_> {
    /// Adds a definition to `body`.
    pub fn add_definition(
        &mut self,
        body: &mut Body,
        target: Target,
        value: Deferred,
        span: Option<Span>,
    ) {
        if let Some(earlier) = self.unit.earlier.as_mut().filter(|_| !body.is_meta())
            && let Target::Define(variable, _) | Target::Redefine(variable, _) = target
            && let Variable::Global(label) = variable
        {
            let definition =
                Remembered { position: earlier.count, target, value: value.clone(), span };
            earlier.by_variable.entry(label).or_default().push(definition);
            earlier.count += 1;
            let hidden = body.hidden_imports.get(&variable);
            earlier.hidden.extend(hidden.map(|import| (variable, import.clone())));
        }
        body.push(target, value, span);
    }

    /// Whether this is expand-time code, and `label` a variable of the run that it may use.
    pub fn borrows_from_the_run(&self, label: Label) -> bool {
        let earlier = self.unit.earlier.as_ref().filter(|_| self.context.phase > 0);
        earlier.is_some_and(|earlier| earlier.by_variable.contains_key(&label))
    }

    /// Evaluates the definitions that `code` leads to, unless that has been done. Errors point at `form`.
    pub fn evaluate_earlier_definitions(&mut self, code: &Expr, form: &Syntax) -> Result<()> {
        let (mut pending, mut needed) = (self.take_definitions_for(code), Vec::new());
        while let Some(remembered) = pending.pop() {
            let Remembered { position, target, value, span } = remembered;
            for definition in self.expand_early(target, value, span)? {
                self.note_borrowed(&definition);
                pending.extend(self.take_definitions_for(&definition.value));
                needed.push((position, definition));
            }
        }
        let Some(earlier) = self.unit.earlier.as_ref().filter(|_| !needed.is_empty()) else {
            return Ok(());
        };
        needed.sort_by_key(|(position, _)| *position);
        let mut definitions: Vec<_> = needed.into_iter().map(|(_, it)| it).collect();
        let variables = definitions.iter().filter_map(|it| Some(it.variable?.0));
        let hidden: FxHashMap<_, _> =
            variables.filter_map(|it| Some((it, earlier.hidden.get(&it)?.clone()))).collect();
        read_imports(&mut definitions, hidden.clone());
        let code = Definition::sequence(self.check_globals(definitions, &hidden, true));
        self.evaluate(&code, form).map(drop)
    }

    /// Evaluates an expression of the top level for the expansion too.
    pub(super) fn evaluate_early(&mut self, form: &Syntax) -> Result<()> {
        let forms =
            self.expand_early(Target::Nothing, Deferred::Expression(form.clone()), form.span)?;
        self.evaluate(&Definition::sequence(forms), form).map(drop)
    }

    /// The same for all that has been scanned into `body` from `start` on. Errors point at `form`.
    pub fn evaluate_scanned(&mut self, body: &Body, start: usize, form: &Syntax) -> Result<()> {
        body.pending_since(start).iter().try_for_each(|(target, value, ..)| match (target, value) {
            (Target::Define(variable, _) | Target::Redefine(variable, _), _) => {
                self.evaluate_earlier_definitions(&Expr::Reference(*variable), form)
            }
            (Target::Nothing, Deferred::Expression(form)) => self.evaluate_early(form),
            (Target::Nothing, _) => Ok(()),
        })
    }

    /// Does `work` for `form`. The run could do without it, so an error is only a caution.
    pub fn tolerating(&mut self, form: &Syntax, work: impl FnOnce(&mut Expander) -> Result<()>) {
        // The script asks for this, so it raises no doubt about the file that it is in.
        let context = Context { trace: Trace::default(), ..self.context.clone() };
        if let Err(mut error) = self.within(context).without_recovery(|this| work(this)) {
            error.span = error.span.or(form.span);
            self.unit
                .cautions
                .push(format!("a form failed as it was evaluated for the compiler:\n{error}"));
        }
    }

    fn note_borrowed(&mut self, definition: &Definition) {
        if let (Some(earlier), Some(load)) = (&mut self.unit.earlier, self.context.trace.load)
            && let Some(variable) = definition.variable
        {
            let is_inert = matches!(
                definition.value,
                Expr::Lambda(_) | Expr::Constant(_) | Expr::Primitive(_) | Expr::Reference(_)
            );
            earlier.borrowed.push(Borrowed {
                variable,
                is_inert,
                load,
                span: definition.site.map(|it| it.span),
            });
        }
    }

    /// The variables that the transformers of loaded files use, and whose values the run could change.
    pub(super) fn borrowed_states(&self) -> impl Iterator<Item = (LoadId, Name, Option<Span>)> {
        let is_assigned = |it| matches!(it, Variable::Global(label) if self.unit.assignments.contains_key(&label));
        let borrowed = self.unit.earlier.iter().flat_map(|earlier| &earlier.borrowed);
        borrowed
            .filter(move |it| !it.is_inert || is_assigned(it.variable.0))
            .map(|it| (it.load, it.variable.1, it.span))
    }

    fn take_definitions_for(&mut self, code: &Expr) -> Vec<Remembered> {
        let mut taken = Vec::new();
        let Some(earlier) = &mut self.unit.earlier else { return taken };
        code.for_each_variable(|variable| {
            if let Variable::Global(label) = variable
                && let Some(definitions) = earlier.by_variable.get_mut(&label)
            {
                taken.append(definitions);
            }
        });
        taken
    }

    /// A name that is defined only later is unbound in this copy, and that is nothing to warn of.
    fn expand_early(
        &mut self,
        target: Target,
        value: Deferred,
        span: Option<Span>,
    ) -> Result<Vec<Definition>> {
        let policy = Policy { defers_unbound: true, ..self.context.policy };
        let context = Context { depth: self.context.depth + 1, ..Context::top_level(policy) };
        let forward = std::mem::take(&mut self.unit.forward);
        let forms = vec![(target, value, span, Trace::default())];
        let mut expanded = self.within(context).expand_forms(forms, false, &mut |_| {});
        let settle = std::mem::replace(&mut self.unit.forward, forward).settle(self.unit.id);
        expanded.iter_mut().flatten().for_each(|definition| settle(&mut definition.value));
        expanded
    }
}
