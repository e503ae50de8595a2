//! Whether an exported variable holds a procedure, and with which parameters, from its definition alone.
//!
//! Rust code is written against the answer, so it must not depend on the optimiser. This follows
//! variables, bodies and calls by rules of its own, and runs nothing.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name};

use super::Session;
use crate::core::{Expr, Lambda, Statement, Var, Variable};

/// Recursion would lead on for ever.
const MOST_STEPS: u32 = 500;

pub enum Shape {
    /// It is not known to hold a procedure.
    Variable,
    /// A procedure with just these parameters.
    Fixed(Vec<Name>),
    /// One that takes several counts of arguments, or an unknown count.
    Variadic,
}

/// A value that is known to be a procedure.
enum Known<'e> {
    Closure(&'e Lambda, Scope<'e>),
    /// Nothing is known of its results.
    Other(Shape),
}

type Scope<'e> = Option<Rc<Frame<'e>>>;

struct Frame<'e> {
    bindings: Vec<(Var, &'e Expr)>,
    /// For arguments, the scope that they stand in. Other expressions stand in this very frame.
    caller: Option<Scope<'e>>,
    outer: Scope<'e>,
}

impl Session {
    pub(super) fn shape_of(&self, value: &Expr) -> Shape {
        let mut search = Search { session: self, steps_left: MOST_STEPS };
        search.procedure(value, &None).map_or(Shape::Variable, Known::shape)
    }
}

struct Search<'e> {
    session: &'e Session,
    steps_left: u32,
}

impl<'e> Search<'e> {
    fn procedure(&mut self, expr: &'e Expr, scope: &Scope<'e>) -> Option<Known<'e>> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        match expr {
            Expr::Constant(_) | Expr::Assign(..) => None,
            Expr::Lambda(lambda) => Some(Known::Closure(lambda, scope.clone())),
            Expr::Primitive(it) if it.optional == 0 && !it.has_rest => {
                Some(Known::Other(Shape::Fixed(vec![Name::new("argument"); it.required])))
            }
            Expr::Primitive(_) => Some(Known::Other(Shape::Variadic)),
            Expr::Reference(Variable::Global(label)) => self.global(*label),
            Expr::Reference(Variable::Local(var)) => self.local(*var, scope),
            Expr::If(_, then, otherwise) => {
                let then = self.procedure(then, scope)?.shape();
                let otherwise = self.procedure(otherwise, scope)?.shape();
                Some(Known::Other(then.or(otherwise)))
            }
            Expr::Block(statements, result) => {
                let bindings = statements.iter().flat_map(bindings_of).collect();
                let frame = Frame { bindings, caller: None, outer: scope.clone() };
                self.procedure(result, &Some(Rc::new(frame)))
            }
            Expr::Call(callee, arguments, _) => self.result(callee, arguments, scope),
        }
    }

    fn global(&mut self, label: Label) -> Option<Known<'e>> {
        let owner = self.session.units.get(label.unit)?;
        if owner.code.rust.definitions.iter().any(|it| it.variable == label) {
            return Some(Known::Other(Shape::Variadic));
        }
        self.procedure(&owner.code.body.iter().find(|form| form.0 == Some(label))?.1, &None)
    }

    fn local(&mut self, var: Var, scope: &Scope<'e>) -> Option<Known<'e>> {
        let frame = scope.as_ref()?;
        match frame.bindings.iter().find(|it| it.0 == var) {
            Some((_, value)) => self.procedure(value, frame.caller.as_ref().unwrap_or(scope)),
            None => self.local(var, &frame.outer),
        }
    }

    fn result(
        &mut self,
        callee: &'e Expr,
        arguments: &'e [Expr],
        scope: &Scope<'e>,
    ) -> Option<Known<'e>> {
        if matches!(callee, Expr::Primitive(it) if it.name == "%make-parameter") {
            return Some(Known::Other(Shape::Fixed(Vec::new())));
        }
        let Known::Closure(lambda, outer) = self.procedure(callee, scope)? else { return None };
        let clause = lambda.clauses.iter().find(|clause| clause.accepts(arguments.len()))?;
        let bindings = clause.required.iter().copied().zip(arguments).collect();
        let frame = Frame { bindings, caller: Some(scope.clone()), outer };
        self.procedure(&clause.body, &Some(Rc::new(frame)))
    }
}

fn bindings_of(statement: &Statement) -> Vec<(Var, &Expr)> {
    match statement {
        Statement::Run(_) => Vec::new(),
        Statement::Let(var, value) => vec![(*var, value)],
        Statement::Letrec(bindings) => bindings.iter().map(|(var, value)| (*var, value)).collect(),
    }
}

impl Known<'_> {
    fn shape(self) -> Shape {
        match self {
            Known::Closure(lambda, _) => match &lambda.clauses[..] {
                [only] if only.rest.is_none() => {
                    Shape::Fixed(only.required.iter().map(|var| var.name).collect())
                }
                _ => Shape::Variadic,
            },
            Known::Other(shape) => shape,
        }
    }
}

impl Shape {
    /// That of a procedure which has this shape or the other.
    fn or(self, other: Shape) -> Shape {
        match (self, other) {
            (Shape::Fixed(own), Shape::Fixed(other)) if own.len() == other.len() => {
                Shape::Fixed(own)
            }
            _ => Shape::Variadic,
        }
    }
}
