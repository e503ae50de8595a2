//! Bodies: the top level of a module, and the inside of a `lambda` or `let`.
//!
//! A body is expanded in two passes. The first goes from left to right, and expands each form only
//! until it knows whether it is a definition; macros are defined at once. The second expands the
//! rest, when every name of the body is bound.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Span, Syntax, Wrap};
use cargo_scheme_runtime::value::Value;
use rustc_hash::FxHashMap;

use super::binding::Binding;
use super::forms::{Formals, Kind, Use};
use super::scope::Scope;
use super::{Expander, name_of};
use crate::core::definedness::{self, Definition};
use crate::core::{Expr, Statement, Var, Variable};
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{ExpandTime, Meaning};

pub(super) struct Body {
    /// Its own, or that of the module in it which is being scanned.
    pub scope: Scope,
    /// It is the top level of a unit, so its variables are global.
    pub is_top: bool,
    forms: Vec<Pending>,
    /// Inside `meta`, where its forms begin.
    meta_start: Option<usize>,
    /// The imported value that each top-level variable hides, if it hides one.
    pub hidden_imports: FxHashMap<Variable, Expr>,
    /// The variables of an earlier declaration of the module, which its definitions take over.
    pub locations: FxHashMap<Name, Label>,
    /// The forms before those that wait, if they have been expanded already.
    expanded: Vec<Definition>,
}

type Pending = (Target, Deferred, Option<Span>);

/// What becomes of a form's value.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Nothing,
    Define(Variable, Name),
    /// A variable that the top level defines for the second time.
    Redefine(Variable, Name),
}

/// The part of a form that waits for the second pass.
pub(super) enum Deferred {
    Expression(Syntax),
    Procedure(Formals, Vec<Syntax>),
    /// A vector of the values of an expression, one for each variable of the formals.
    Values(Formals, Syntax),
    Done(Expr),
}

impl Body {
    pub fn new(scope: Scope, is_top: bool) -> Body {
        Body {
            scope,
            is_top,
            forms: Vec::new(),
            meta_start: None,
            hidden_imports: FxHashMap::default(),
            locations: FxHashMap::default(),
            expanded: Vec::new(),
        }
    }

    pub fn push(&mut self, target: Target, value: Deferred, span: Option<Span>) {
        self.forms.push((target, value, span));
    }

    /// Sets the forms that follow apart, until [`Body::finish_meta`] is given the result of this.
    pub fn start_meta(&mut self) -> (usize, Option<usize>) {
        let outer = self.meta_start;
        self.meta_start = outer.or(Some(self.forms.len()));
        (self.forms.len(), outer)
    }

    pub fn finish_meta(&mut self, (start, outer): (usize, Option<usize>)) -> Vec<Pending> {
        self.meta_start = outer;
        self.forms.split_off(start)
    }
}

impl Expander<'_, '_, '_> {
    /// The first pass.
    pub(super) fn scan(&mut self, body: &mut Body, forms: Vec<Syntax>) -> Result<()> {
        let outer_span = self.span;
        // Each form, where it came from, how many expansions it took, and how many added ribs it has.
        let known = body.scope.additions();
        let mut pending: Vec<_> =
            forms.into_iter().rev().map(|form| (form, outer_span, 0, known)).collect();
        while let Some((form, span, mut steps, known)) = pending.pop() {
            self.span = form.span.or(span);
            let (form, known) =
                (body.scope.catch_up(&form, known, self.phase), body.scope.additions());
            let (form, keyword) =
                self.expand_head(form, &body.scope.context(self.phase), &mut steps)?;
            match keyword.map(|keyword| (keyword, keyword.kind)) {
                Some((keyword, Kind::Definition(define))) => {
                    define(self, body, &Use::new(keyword, form, self.span, None)?)?
                }
                Some((keyword, Kind::Splice(splice))) => {
                    self.count_step(&form, &mut steps)?;
                    let forms =
                        splice(self, &Use::new(keyword, form, self.span, None)?, body.is_top)?;
                    pending.extend(
                        forms.into_iter().rev().map(|form| (form, self.span, steps, known)),
                    );
                }
                _ => body.push(Target::Nothing, Deferred::Expression(form), self.span),
            }
        }
        self.span = outer_span;
        Ok(())
    }

    /// As [`Expander::scan`], for the forms inside a definition. Their variables stay in scope.
    pub(super) fn nested_scan(&mut self, body: &mut Body, forms: Vec<Syntax>) -> Result<()> {
        self.descend()?;
        self.scan(body, forms)?;
        self.depth -= 1;
        Ok(())
    }

    /// Gives `identifier` a meaning in the body. If the top level may do that twice, the forms so
    /// far keep the one that they had: from this scope, or else `outer`.
    pub(super) fn declare(
        &mut self,
        body: &mut Body,
        identifier: &Syntax,
        label: Label,
        outer: Option<Label>,
    ) -> Result<()> {
        let name = self.identifier(identifier)?;
        if !body.scope.redefines
            && let Some(old) = body.scope.get(identifier, self.phase).filter(|&old| old != label)
        {
            let error = self.error(identifier, format!("`{name}` is defined or imported twice"));
            return Err(match self.provided.source_of(identifier, old) {
                Some(path) => error.help(format!("it is already imported from `{path}`")),
                None => error,
            });
        }
        if body.scope.separates_levels {
            body.scope.bind_at(identifier, label, self.phase);
        } else {
            body.scope.bind(identifier, label, outer, body.meta_start.unwrap_or(body.forms.len()));
        }
        Ok(())
    }

    /// Checks that the body may define `identifier`.
    fn definable(&self, body: &Body, identifier: &Syntax) -> Result<Name> {
        let name = self.identifier(identifier)?;
        if body.scope.protected.as_ref().is_some_and(|imports| imports.has(name, &identifier.wrap))
        {
            return Err(self
                .error(identifier, format!("`{name}` is imported, so it cannot be defined"))
                .help(format!("leave it out of the import with `(except library {name})`")));
        }
        Ok(name)
    }

    /// Defines `identifier` as a keyword or a module, which the caller binds the label to.
    pub(super) fn define_label(&mut self, body: &mut Body, identifier: &Syntax) -> Result<Label> {
        let label = self.new_label(body.is_top);
        self.define_as(body, identifier, label).map(|()| label)
    }

    pub(super) fn define_as(
        &mut self,
        body: &mut Body,
        identifier: &Syntax,
        label: Label,
    ) -> Result<()> {
        self.definable(body, identifier)?;
        self.declare(body, identifier, label, identifier.resolve())
    }

    pub(super) fn define_variable(
        &mut self,
        body: &mut Body,
        identifier: &Syntax,
    ) -> Result<Target> {
        let name = self.definable(body, identifier)?;
        let is_meta = body.meta_start.is_some();
        let own = body
            .scope
            .get(identifier, self.phase)
            .filter(|label| body.scope.variables.contains(label));
        // Unless levels are separate, `meta` shares its names with the run, and never assigns.
        let can_assign = !is_meta || body.scope.separates_levels;
        if let Some(label) = own.filter(|_| body.scope.redefines && can_assign) {
            self.declare(body, identifier, label, None)?;
            return Ok(Target::Redefine(Variable::Global(label), name));
        }
        let is_plain = identifier.wrap.has_marks_of(&Wrap::default());
        if let Some(label) = body.locations.get(&name).copied().filter(|_| is_plain && !is_meta) {
            return self.take_over(body, identifier, label);
        }
        // A name that a macro introduces for the run is one that no earlier form can have meant.
        let is_awaitable = is_meta || (body.scope.redefines && is_plain);
        let (label, variable) =
            match is_awaitable.then(|| self.awaited.take(name, self.phase)).flatten() {
                Some(label) => (label, Variable::Global(label)),
                None => self.new_variable(body, name),
            };
        let binding = if is_meta {
            Binding::ExpandTime(label, self.phase)
        } else {
            Binding::Variable(variable, self.phase)
        };
        self.bindings.insert(label, binding);
        body.scope.variables.extend(can_assign.then_some(label));
        if !label.is_top_level {
            self.locals.push(label);
        }
        // Earlier procedures see this definition in place of an imported variable, but not of a keyword.
        let (hidden, keyword) =
            match body.scope.redefines.then(|| self.lookup(identifier)).transpose()?.flatten() {
                Some(Binding::Primitive(primitive)) => (Some(Expr::Primitive(primitive)), None),
                Some(Binding::Imported(import)) => {
                    (Some(Expr::Reference(Variable::Global(import))), None)
                }
                _ => (None, identifier.resolve()),
            };
        body.hidden_imports.extend(hidden.map(|import| (variable, import)));
        self.declare(body, identifier, label, keyword)?;
        Ok(Target::Define(variable, name))
    }

    /// Defines `identifier` as a variable that an earlier declaration of the module made.
    fn take_over(&mut self, body: &mut Body, identifier: &Syntax, label: Label) -> Result<Target> {
        let (name, variable) = (name_of(identifier), Variable::Global(label));
        body.locations.remove(&name);
        self.bindings.insert(label, Binding::Variable(variable, 0));
        self.unsure.insert(label);
        self.declare(body, identifier, label, None)?;
        Ok(Target::Redefine(variable, name))
    }

    fn new_variable(&mut self, body: &Body, name: Name) -> (Label, Variable) {
        if body.is_top || body.meta_start.is_some() {
            let label = self.new_global(name, body.meta_start.is_some());
            return (label, Variable::Global(label));
        }
        let label = self.new_label(false);
        (label, Variable::Local(Var { id: label.index, name }))
    }

    /// Defines a variable that only generated code refers to.
    pub(super) fn define_hidden(
        &mut self,
        body: &mut Body,
        name: Name,
        value: Deferred,
    ) -> Variable {
        let (_, variable) = self.new_variable(body, name);
        body.push(Target::Define(variable, name), value, self.span);
        variable
    }

    /// Binds `label` to a macro. One at the top level is kept for importers, even if it has no name
    /// there: an exported macro may expand into it.
    pub(super) fn bind_macro(
        &mut self,
        label: Label,
        transformer: &Syntax,
        is_top: bool,
    ) -> Result<()> {
        let (binding, meaning): (_, Meaning) = self.transformer(transformer)?;
        self.bindings.insert(label, Binding::Macro(binding));
        if is_top {
            // Where phases are declared, a visit makes every transformer, used or not.
            let is_eager =
                self.policy.declares_phases && matches!(meaning, Meaning::Transformer(_));
            self.expand_time.extend(is_eager.then_some(ExpandTime::Define(label)));
            self.meanings.push((label.index, meaning));
        }
        Ok(())
    }

    /// The second pass.
    pub(super) fn expand_deferred(&mut self, body: &mut Body) -> Result<Vec<Definition>> {
        self.expand_so_far(body).map(|()| std::mem::take(&mut body.expanded))
    }

    /// The second pass over the forms that have had their first.
    pub(super) fn expand_so_far(&mut self, body: &mut Body) -> Result<()> {
        let mut advance = body.scope.rewind();
        let definitions = self.expand_forms(std::mem::take(&mut body.forms), &mut advance);
        advance(usize::MAX);
        body.expanded.extend(definitions?);
        Ok(())
    }

    /// `advance` is told the position of each form before it is expanded.
    pub(super) fn expand_forms(
        &mut self,
        forms: Vec<Pending>,
        mut advance: impl FnMut(usize),
    ) -> Result<Vec<Definition>> {
        let expand = |(position, (target, deferred, span))| {
            advance(position);
            self.nested(span, |this| {
                let name = match target {
                    Target::Nothing => None,
                    Target::Define(_, name) | Target::Redefine(_, name) => Some(name),
                };
                let value = match deferred {
                    Deferred::Expression(form) => this.named_expression(&form, name)?,
                    Deferred::Procedure(formals, body) => {
                        this.procedure(name, &[(formals, body)])?
                    }
                    Deferred::Values(formals, form) => this.values_as_vector(&formals, &form)?,
                    Deferred::Done(value) => value,
                };
                let (variable, value) = match target {
                    Target::Nothing => (None, value),
                    Target::Define(variable, name) => (Some((variable, name)), value),
                    Target::Redefine(variable, _) => {
                        (None, Expr::Assign(variable, Box::new(value)))
                    }
                };
                Ok(Definition { variable, value, site: this.site() })
            })
        };
        forms.into_iter().enumerate().map(expand).collect()
    }

    /// A local body, inside `scope`.
    pub(super) fn body(&mut self, scope: &Rc<Rib>, forms: &[Syntax]) -> Result<Expr> {
        let mut body = Body::new(Scope::default(), false);
        let forms =
            forms.iter().map(|form| form.in_scope(scope).in_scope(&body.scope.rib)).collect();
        self.scan(&mut body, forms)?;
        let mut definitions = self.expand_deferred(&mut body)?;
        let defined =
            definitions.iter().rposition(|it| it.variable.is_some()).map_or(0, |last| last + 1);
        let mut expressions = definitions.split_off(defined);
        let Some(result) = expressions.pop() else {
            return Err(Diagnostic::new("a body must end with an expression", self.span));
        };
        let mut statements = self.letrec(definitions);
        statements.extend(expressions.into_iter().map(|it| Statement::Run(it.value)));
        Ok(Expr::block(statements, result.value))
    }

    /// The statements that make local `definitions`, as `letrec*` does.
    pub(super) fn letrec(&mut self, definitions: Vec<Definition>) -> Vec<Statement> {
        let mut statements = Vec::new();
        let definitions = definedness::check(definitions, |name| {
            let flag = self.temporary(&format!("{name}-is-defined"));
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
