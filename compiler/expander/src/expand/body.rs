//! Bodies: the top level of a module, and the inside of a `lambda` or `let`.
//!
//! A body is expanded in two passes. The first goes from left to right, and expands each form only
//! until it knows whether it is a definition; macros are defined at once. The second expands the
//! rest, when every name of the body is bound.

use std::rc::Rc;
use std::slice;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Span, Syntax};
use cargo_scheme_runtime::value::Value;
use rustc_hash::FxHashMap;

use super::binding::Binding;
use super::forms::{Formals, Kind, Use};
use super::{Expander, name_of};
use crate::core::definedness::{self, Definition};
use crate::core::{Expr, Statement, Variable};
use crate::diagnostic::{Diagnostic, Result};
use crate::module::Meaning;

pub(super) enum Level {
    Top { imports: Rc<Rib> },
    Local,
}

pub(super) struct Body {
    pub rib: Rc<Rib>,
    level: Level,
    forms: Vec<(Target, Deferred, Option<Span>)>,
    /// For each label that replaced another, how many forms came before it.
    replacements: FxHashMap<Label, usize>,
    /// The imported value that each top-level variable hides, if it hides one.
    pub hidden_imports: FxHashMap<Variable, Expr>,
}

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
    pub fn new(rib: Rc<Rib>, level: Level) -> Body {
        Body {
            rib,
            level,
            forms: Vec::new(),
            replacements: FxHashMap::default(),
            hidden_imports: FxHashMap::default(),
        }
    }

    pub fn is_top(&self) -> bool {
        matches!(self.level, Level::Top { .. })
    }

    pub fn push(&mut self, target: Target, value: Deferred, span: Option<Span>) {
        self.forms.push((target, value, span));
    }

    /// Binds `identifier` at the top level. If it had another meaning, the forms so far keep that.
    fn rebind(&mut self, identifier: &Syntax, label: Label) {
        let name = name_of(identifier);
        let Some(previous) = self.rib.bind(name, &identifier.wrap, label) else { return };
        let before = Rc::new(Rib::default());
        before.bind(name, &identifier.wrap, previous);
        self.replacements.insert(label, self.forms.len());
        let start = self.replacements.remove(&previous).unwrap_or(0);
        for (_, deferred, _) in &mut self.forms[start..] {
            let forms = match deferred {
                Deferred::Expression(form) | Deferred::Values(_, form) => slice::from_mut(form),
                Deferred::Procedure(_, body) => body,
                Deferred::Done(_) => continue,
            };
            forms.iter_mut().for_each(|form| *form = form.in_scope(&before));
        }
    }
}

impl Expander<'_, '_, '_> {
    /// The first pass.
    pub(super) fn scan(&mut self, body: &mut Body, forms: Vec<Syntax>) -> Result<()> {
        let outer_span = self.span;
        // Each form, where it came from, and how many expansions it took to get it.
        let mut pending: Vec<_> =
            forms.into_iter().rev().map(|form| (form, outer_span, 0)).collect();
        while let Some((form, span, mut steps)) = pending.pop() {
            self.span = form.span.or(span);
            let (form, keyword) = self.expand_head(form, Some(&body.rib), &mut steps)?;
            match keyword.map(|keyword| (keyword, keyword.kind)) {
                Some((keyword, Kind::Definition(define))) => {
                    define(self, body, &Use::new(keyword, form, self.span, None)?)?
                }
                Some((keyword, Kind::Splice(splice))) => {
                    self.count_step(&form, &mut steps)?;
                    let forms =
                        splice(self, &Use::new(keyword, form, self.span, None)?, body.is_top())?;
                    pending.extend(forms.into_iter().rev().map(|form| (form, self.span, steps)));
                }
                _ => body.push(Target::Nothing, Deferred::Expression(form), self.span),
            }
        }
        self.span = outer_span;
        Ok(())
    }

    /// Checks that the top level may define `identifier`, and gives the label that it has there.
    fn previous_definition(
        &self,
        body: &Body,
        imports: &Rib,
        identifier: &Syntax,
    ) -> Result<Option<Label>> {
        let name = self.identifier(identifier)?;
        if !self.policy.shadows_imports && imports.get(name, &identifier.wrap).is_some() {
            return Err(self
                .error(identifier, format!("`{name}` is imported, so it cannot be defined"))
                .help(format!("leave it out of the import with `(except library {name})`")));
        }
        match body.rib.get(name, &identifier.wrap) {
            Some(_) if !self.policy.redefines => {
                Err(self.error(identifier, format!("`{name}` is defined twice")))
            }
            previous => Ok(previous),
        }
    }

    pub(super) fn define_variable(
        &mut self,
        body: &mut Body,
        identifier: &Syntax,
    ) -> Result<Target> {
        let name = self.identifier(identifier)?;
        let Level::Top { imports } = &body.level else {
            return Ok(Target::Define(
                Variable::Local(self.bind_local(&body.rib, identifier)?),
                name,
            ));
        };
        let previous = self.previous_definition(body, imports, identifier)?;
        if let Some(&Binding::Variable(variable, _)) =
            previous.and_then(|label| self.bindings.get(&label))
        {
            return Ok(Target::Redefine(variable, name));
        }
        let label = self.new_global(name);
        let hidden = match self.lookup(identifier)? {
            Some(Binding::Primitive(primitive)) => Some(Expr::Primitive(primitive)),
            Some(Binding::Imported(import)) => Some(Expr::Reference(Variable::Global(import))),
            _ => None,
        };
        body.hidden_imports.extend(hidden.map(|import| (Variable::Global(label), import)));
        body.rebind(identifier, label);
        self.bindings.insert(label, Binding::Variable(Variable::Global(label), 0));
        Ok(Target::Define(Variable::Global(label), name))
    }

    /// Defines a variable that only generated code refers to.
    pub(super) fn define_hidden(
        &mut self,
        body: &mut Body,
        name: Name,
        value: Deferred,
    ) -> Variable {
        let variable = if body.is_top() {
            Variable::Global(self.new_global(name))
        } else {
            Variable::Local(self.temporary(name.as_str()))
        };
        body.push(Target::Define(variable, name), value, self.span);
        variable
    }

    pub(super) fn define_macro(
        &mut self,
        body: &mut Body,
        identifier: &Syntax,
        transformer: &Syntax,
    ) -> Result<()> {
        let label = match &body.level {
            Level::Local => self.bind(&body.rib, identifier)?,
            Level::Top { imports } => {
                self.previous_definition(body, imports, identifier)?;
                let label = self.new_label();
                body.rebind(identifier, label);
                label
            }
        };
        self.bind_macro(label, transformer, body.is_top())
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
            self.meanings.push((label.index, meaning));
        }
        Ok(())
    }

    /// The second pass.
    pub(super) fn expand_deferred(&mut self, body: Body) -> Result<Vec<Definition>> {
        let expand = |(target, deferred, span)| {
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
        body.forms.into_iter().map(expand).collect()
    }

    /// A local body, inside `scope`.
    pub(super) fn body(&mut self, scope: &Rc<Rib>, forms: &[Syntax]) -> Result<Expr> {
        let mut body = Body::new(Rc::default(), Level::Local);
        let forms = forms.iter().map(|form| form.in_scope(scope).in_scope(&body.rib)).collect();
        self.scan(&mut body, forms)?;
        let mut definitions = self.expand_deferred(body)?;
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
