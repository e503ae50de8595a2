//! A script's transformers may use its earlier definitions, as if its forms were evaluated in turn.
//!
//! ```scheme
//! (define (square n) (* n n))
//! (define-syntax area (lambda (form) (square 12)))
//! ```
//!
//! Each top-level definition is remembered. When expand-time code is about to run, those that it leads
//! to are expanded and evaluated in the expansion's heap. No other form is, and the run has its own.
//!
//! A definition may also come between that code and the macro use that runs it. The code then finds a
//! name unbound, and asks for it.

use cargo_scheme_runtime::syntax::{Label, Name, Span, Syntax};
use cargo_scheme_runtime::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::definedness::Definition;
use crate::core::{Constant, Expr, Variable};
use crate::diagnostic::{LoadId, Result};
use crate::expand::body::{Body, Deferred, Pending, Target};
use crate::expand::errors::trace::Trace;
use crate::expand::unit::read_imports;
use crate::expand::{Context, Expander, name_of};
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
    /// Whether the expansion's copy of a form is being expanded.
    is_copying: bool,
    /// In the second pass, the variables whose first definitions it has yet to reach.
    ahead: FxHashSet<Variable>,
}

impl EarlierDefinitions {
    /// Notes that the second pass is about to expand `forms`.
    pub fn start_pass(&mut self, forms: &[Pending]) {
        self.ahead.extend(forms.iter().filter_map(|(target, ..)| match target {
            Target::Define(variable, _) => Some(*variable),
            Target::Redefine(..) | Target::Nothing => None,
        }));
    }

    pub fn reach(&mut self, target: &Target) {
        if let Target::Define(variable, _) = target {
            self.ahead.remove(variable);
        }
    }

    fn has_defined(&self, label: Label) -> bool {
        self.by_variable.contains_key(&label) && !self.ahead.contains(&Variable::Global(label))
    }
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

    /// For expand-time code of a script, a reference to a name that is not bound yet. Unless `label`
    /// has a value when it runs, it asks whether the script has defined the name since.
    pub fn awaiting_reference(&self, label: Label, identifier: &Syntax) -> Option<Expr> {
        self.unit.earlier.as_ref().filter(|it| it.is_copying || self.context.phase > 0)?;
        let value = || Expr::Reference(Variable::Global(label));
        let topic = Expr::symbol(Name::new("definition"));
        let question = vec![topic, Expr::Constant(Constant::Syntax(identifier.clone()))];
        let operands = vec![self.primitive("%ask", question), Expr::symbol(name_of(identifier))];
        let is_undefined = self.primitive("eq?", vec![value(), Expr::immediate(Value::UNDEFINED)]);
        Some(Expr::branch(is_undefined, self.primitive("%bound", operands), value()))
    }

    /// The answer to that question: the expansion's value of the variable, or else the undefined value.
    pub fn definition_so_far(&mut self, identifier: &Syntax) -> Result<Value> {
        let earlier = self.unit.earlier.as_ref();
        let is_defined = |label: &Label| earlier.is_some_and(|it| it.has_defined(*label));
        match identifier.resolve().filter(is_defined) {
            Some(label) => self.evaluate(&Expr::Reference(Variable::Global(label)), identifier),
            None => Ok(Value::UNDEFINED),
        }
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
        let was_copying = self.set_copying(true);
        let mut expanded = self.within(context).expand_forms(forms, false, &mut |_| {});
        self.set_copying(was_copying);
        let settle = std::mem::replace(&mut self.unit.forward, forward).settle(self.unit.id);
        expanded.iter_mut().flatten().for_each(|definition| settle(&mut definition.value));
        expanded
    }

    /// Gives the old setting.
    fn set_copying(&mut self, is_copying: bool) -> bool {
        let earlier = self.unit.earlier.as_mut();
        earlier.is_some_and(|it| std::mem::replace(&mut it.is_copying, is_copying))
    }
}
