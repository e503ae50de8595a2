//! Bodies: the top level of a module, and the inside of a `lambda` or `let`.
//!
//! A body is expanded in two passes. The first goes from left to right, and expands each form only
//! until it knows whether it is a definition; macros are defined at once. The second expands the
//! rest, when every name of the body is bound.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Span, Syntax};
use cargo_scheme_runtime::value::Value;
use rustc_hash::FxHashMap;

use super::Expander;
use super::binding::scope::Scope;
use super::errors::recovery::STAND_IN;
use super::errors::trace::Trace;
use super::forms::Formals;
use super::introspection::Place;
use super::keyword::{Keyword, Kind, Use};
use crate::core::definedness::{self, Definition, flag_name};
use crate::core::{Expr, Statement, Var, Variable};
use crate::diagnostic::{Diagnostic, Result};

pub(crate) struct Body {
    /// Its own, or that of the module in it which is being scanned.
    pub scope: Scope,
    /// It is the top level of a unit, so its variables are global.
    pub is_top: bool,
    forms: Vec<Pending>,
    /// How many of the last forms are the expressions of modules, which wait for later definitions.
    initialisers: usize,
    /// Inside `meta`, where its forms begin.
    meta_start: Option<usize>,
    /// The imported value that each top-level variable hides, if it hides one.
    pub hidden_imports: FxHashMap<Variable, Expr>,
    /// The variables of an earlier declaration of the module, which its definitions take over.
    pub locations: FxHashMap<Name, Label>,
    /// The forms before those that wait, if they have been expanded already.
    expanded: Vec<Definition>,
    /// Of the form that is being scanned.
    pub(super) trace: Trace,
}

pub(crate) type Pending = (Target, Deferred, Option<Span>, Trace);

/// A form that waits for the first pass.
struct Unscanned {
    form: Syntax,
    /// Where it came from.
    span: Option<Span>,
    trace: Trace,
    /// How many expansions it took.
    steps: usize,
    /// How many of the scope's added ribs it has.
    known: usize,
}

/// What becomes of a form's value.
#[derive(Clone, Copy)]
pub(crate) enum Target {
    Nothing,
    Define(Variable, Name),
    /// A variable that the top level defines for the second time.
    Redefine(Variable, Name),
}

/// The part of a form that waits for the second pass.
#[derive(Clone)]
pub(crate) enum Deferred {
    Expression(Syntax),
    Procedure(Formals, Vec<Syntax>),
    /// A vector of the values of an expression, one for each variable of the formals.
    Values(Formals, Syntax),
    Done(Expr),
    /// Work for the expander, which gives no code.
    Action(Rc<Action>),
}

type Action = dyn Fn(&mut Expander) -> Result<()>;

/// What [`Body::finish_meta`] needs to go on with the forms before a `meta`.
pub(crate) struct BeforeMeta {
    count: usize,
    initialisers: usize,
    meta_start: Option<usize>,
}

impl Body {
    pub fn new(scope: Scope, is_top: bool) -> Body {
        Body {
            scope,
            is_top,
            forms: Vec::new(),
            initialisers: 0,
            meta_start: None,
            hidden_imports: FxHashMap::default(),
            locations: FxHashMap::default(),
            expanded: Vec::new(),
            trace: Trace::default(),
        }
    }

    pub fn push(&mut self, target: Target, value: Deferred, span: Option<Span>) {
        if let Target::Nothing = target {
            self.initialisers = 0;
        }
        self.forms.insert(self.next_definition(), (target, value, span, self.trace.clone()));
    }

    /// Has `action` done when the second pass gets here.
    pub fn defer(&mut self, action: impl Fn(&mut Expander) -> Result<()> + 'static) {
        let form = (Target::Nothing, Deferred::Action(Rc::new(action)), None, self.trace.clone());
        self.forms.insert(self.next_definition(), form);
    }

    /// Where among its forms the next definition goes.
    pub fn next_definition(&self) -> usize {
        self.forms.len() - self.initialisers
    }

    /// The forms from `start` on, which wait for the second pass.
    pub(super) fn pending_since(&self, start: usize) -> &[Pending] {
        &self.forms[start..]
    }

    /// Lets the definitions that follow go before the expressions which end the module that began
    /// at `start`. A top level that may redefine takes each form by itself.
    pub fn postpone_initialisers(&mut self, start: usize) {
        let is_expression =
            |form: &&Pending| matches!(form, (Target::Nothing, Deferred::Expression(_), ..));
        let count = self.forms[start..].iter().rev().take_while(is_expression).count();
        self.initialisers = if self.scope.redefines { 0 } else { count };
    }

    /// The first form that a new meaning holds for.
    pub fn position(&self) -> usize {
        self.meta_start.unwrap_or(self.forms.len())
    }

    pub fn is_meta(&self) -> bool {
        self.meta_start.is_some()
    }

    /// Sets the forms that follow apart, until [`Body::finish_meta`] is given the result of this.
    pub fn start_meta(&mut self) -> BeforeMeta {
        BeforeMeta {
            count: self.forms.len(),
            initialisers: std::mem::take(&mut self.initialisers),
            meta_start: self.meta_start.replace(self.position()),
        }
    }

    pub fn finish_meta(&mut self, before: BeforeMeta) -> Vec<Pending> {
        (self.initialisers, self.meta_start) = (before.initialisers, before.meta_start);
        self.forms.split_off(before.count)
    }
}

/// As [`Expr::block`], but a long block stays whole: to move it at each level of a deep nest of
/// bindings would take quadratic time.
pub(crate) fn enclose(statements: Vec<Statement>, result: Expr) -> Expr {
    const LONG: usize = 256;
    match &result {
        Expr::Block(inner, _) if inner.len() > LONG && !statements.is_empty() => {
            Expr::Block(statements, Box::new(result))
        }
        _ => Expr::block(statements, result),
    }
}

impl Expander<'_> {
    /// The first pass.
    pub fn scan(&mut self, body: &mut Body, forms: Vec<Syntax>) -> Result<()> {
        let (span, trace, known) =
            (self.context.span, self.context.trace.clone(), body.scope.additions());
        let unscanned = |form| Unscanned { form, span, trace: trace.clone(), steps: 0, known };
        let mut pending: Vec<_> = forms.into_iter().rev().map(unscanned).collect();
        while let Some(Unscanned { form, span, trace, mut steps, known }) = pending.pop() {
            if body.is_top && steps == 0 && trace.is_empty() {
                self.unit.effort = 0;
            }
            (self.context.span, self.context.trace) = (form.span.or(span), trace);
            let (form, known) =
                (body.scope.catch_up(&form, known, self.context.phase), body.scope.additions());
            let context = body.scope.context(self.context.phase);
            self.unit.place = if body.is_top { Place::TopLevel } else { Place::Body };
            let (form, keyword, outcome) =
                match self.expand_head(form.clone(), &context, &mut steps) {
                    Ok((form, keyword)) => {
                        for lifted in self.unit.lifted.extract_if(.., |_| body.is_top) {
                            body.forms.insert(body.next_definition(), lifted);
                        }
                        let outcome = self.scan_form(body, &form, keyword, &mut steps);
                        (form, keyword, outcome)
                    }
                    Err(error) => (form, None, Err(error)),
                };
            match outcome {
                Ok(forms) => pending.extend(forms.into_iter().rev().map(|form| Unscanned {
                    form,
                    span: self.context.span,
                    trace: self.context.trace.clone(),
                    steps,
                    known,
                })),
                Err(error) => {
                    self.recover_in_body(error, &form, keyword)?;
                    body.push(Target::Nothing, Deferred::Done(STAND_IN), self.context.span);
                }
            }
        }
        (self.context.span, self.context.trace, body.trace) = (span, trace.clone(), trace);
        Ok(())
    }

    /// The first pass over a form that is no macro use. Gives the forms that it stands for.
    fn scan_form(
        &mut self,
        body: &mut Body,
        form: &Syntax,
        keyword: Option<&'static Keyword>,
        steps: &mut usize,
    ) -> Result<Vec<Syntax>> {
        body.trace = self.context.trace.clone();
        match keyword.map(|keyword| (keyword, keyword.kind)) {
            Some((keyword, Kind::Definition(define))) => {
                define(self, body, &Use::new(keyword, form.clone(), self.context.span, None)?)?;
                return Ok(Vec::new());
            }
            Some((keyword, Kind::Splice(splice))) => {
                self.count_step(form, steps)?;
                return splice(
                    self,
                    &Use::new(keyword, form.clone(), self.context.span, None)?,
                    body.is_top,
                );
            }
            None if body.is_top => {
                if let Some(call) = self.explicit_call(form) {
                    return Ok(vec![call]);
                } else if self.is_script_level(body) && self.scan_script_call(body, form)? {
                    return Ok(Vec::new());
                }
            }
            _ => {}
        }
        body.push(Target::Nothing, Deferred::Expression(form.clone()), self.context.span);
        Ok(Vec::new())
    }

    /// As [`Expander::scan`], for the forms inside a definition. Their variables stay in scope.
    pub fn nested_scan(&mut self, body: &mut Body, forms: Vec<Syntax>) -> Result<()> {
        let inner = &mut self.within(self.context.clone());
        inner.descend()?;
        inner.scan(body, forms)
    }

    /// The second pass.
    pub fn expand_deferred(&mut self, body: &mut Body) -> Result<Vec<Definition>> {
        self.expand_so_far(body).map(|()| std::mem::take(&mut body.expanded))
    }

    /// The second pass over the forms that have had their first.
    pub fn expand_so_far(&mut self, body: &mut Body) -> Result<()> {
        let mut advance = body.scope.rewind();
        body.initialisers = 0;
        let definitions =
            self.expand_forms(std::mem::take(&mut body.forms), body.is_top, &mut advance);
        advance(usize::MAX);
        let definitions = definitions?;
        if body.is_top && self.context.policy.runs_in_order {
            let checks = self.access_checks()?.into_iter();
            body.expanded.extend(checks.map(|value| Definition {
                variable: None,
                value,
                site: None,
            }));
        }
        body.expanded.extend(definitions);
        Ok(())
    }

    /// `is_top` says that they are of the top level that runs. `advance` is told the position of each
    /// before it is expanded.
    pub fn expand_forms(
        &mut self,
        forms: Vec<Pending>,
        is_top: bool,
        advance: &mut dyn FnMut(usize),
    ) -> Result<Vec<Definition>> {
        let mut definitions = Vec::with_capacity(forms.len());
        if let Some(earlier) = self.unit.earlier.as_mut().filter(|_| is_top) {
            earlier.start_pass(&forms);
        }
        for (position, form) in forms.into_iter().enumerate() {
            advance(position);
            if let Some(earlier) = self.unit.earlier.as_mut().filter(|_| is_top) {
                earlier.reach(&form.0);
            }
            if self.context.depth == 0 {
                self.unit.effort = 0;
            }
            let definition = self.expand_form(form, is_top).or_else(|error| {
                self.recover(error)
                    .map(|()| Some(Definition { variable: None, value: STAND_IN, site: None }))
            })?;
            if is_top && !self.unit.lifted.is_empty() {
                let lifted = std::mem::take(&mut self.unit.lifted);
                definitions.extend(self.expand_forms(lifted, true, &mut |_| {})?);
            }
            definitions.extend(definition);
        }
        Ok(definitions)
    }

    fn expand_form(&mut self, form: Pending, is_top: bool) -> Result<Option<Definition>> {
        let (target, deferred, span, trace) = form;
        self.nested(span, |this| {
            this.context.trace = trace;
            let name = match target {
                Target::Nothing => None,
                Target::Define(_, name) | Target::Redefine(_, name) => Some(name),
            };
            let value = match deferred {
                Deferred::Expression(form) => this.named_expression(&form, name)?,
                Deferred::Procedure(formals, body) => this.procedure(name, &[(formals, body)])?,
                Deferred::Values(formals, form) => this.values_as_vector(&formals, &form)?,
                Deferred::Done(value) => value,
                Deferred::Action(action) => return action(this).map(|()| None),
            };
            let (variable, value) = match target {
                Target::Nothing => (None, value),
                Target::Define(variable, name) => (Some((variable, name)), value),
                Target::Redefine(variable, _) => (None, Expr::Assign(variable, Box::new(value))),
            };
            let form = Definition { variable, value, site: this.site() };
            Ok(Some(match &mut this.unit.script {
                Some(script) if is_top => script.loads.conditioned(form, this.context.trace.load),
                _ => form,
            }))
        })
    }

    /// A local body, inside `scope`.
    pub fn body(&mut self, scope: &Rc<Rib>, forms: &[Syntax]) -> Result<Expr> {
        let mut body = Body::new(Scope::default(), false);
        let forms =
            forms.iter().map(|form| form.in_scope(scope).in_scope(&body.scope.rib)).collect();
        self.scan(&mut body, forms)?;
        let mut definitions = self.expand_deferred(&mut body)?;
        let defined =
            definitions.iter().rposition(|it| it.variable.is_some()).map_or(0, |last| last + 1);
        let mut expressions = definitions.split_off(defined);
        let Some(result) = expressions.pop() else {
            let error = Diagnostic::new("a body must end with an expression", self.context.span);
            return Err(error.help("add one after the definitions: its value is that of the body"));
        };
        let mut statements = self.letrec(definitions);
        statements.extend(expressions.into_iter().map(|it| Statement::Run(it.value)));
        Ok(enclose(statements, result.value))
    }

    /// The statements that make local `definitions`, as `letrec*` does.
    pub fn letrec(&mut self, definitions: Vec<Definition>) -> Vec<Statement> {
        let mut statements = Vec::new();
        let definitions = definedness::check(definitions, &FxHashMap::default(), |name| {
            let flag = Var { id: self.new_label(false).index, name: flag_name(name) };
            statements.push(Statement::Let(flag, Expr::immediate(Value::UNDEFINED)));
            Variable::Local(flag)
        });
        let bindings = definitions.into_iter().map(|it| match it.variable {
            Some((Variable::Local(var), _)) => (var, it.value),
            _ => (self.temporary("ignored"), it.value),
        });
        let bindings: Vec<_> = bindings.collect();
        statements.extend((!bindings.is_empty()).then_some(Statement::Letrec(bindings)));
        statements
    }
}
