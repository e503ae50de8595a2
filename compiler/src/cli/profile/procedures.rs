//! The rows of a profile: the procedures as the user wrote them, whatever the compiler has made of them.
//!
//! A named `let` or a `do` is part of the procedure that it is in. Only at a top level is it a row of its own.

use cargo_scheme_expander::core::{Expr, Lambda, Site, Statement, Variable};
use cargo_scheme_expander::{Program, SourcePaths, Unit};
use cargo_scheme_runtime::syntax::{Name, Span};
use rustc_hash::FxHashMap;

use super::symbols::Service;
use crate::generate::Written;

/// An index into [`Procedures::rows`].
pub type Row = usize;

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Procedure {
    pub name: String,
    /// As `file:line`, or for one that is built in, the name of its library.
    pub place: String,
}

#[derive(Default)]
pub struct Procedures {
    pub rows: Vec<Procedure>,
    row_of: FxHashMap<Procedure, Row>,
    /// One use of a macro may make many procedures.
    lambdas: FxHashMap<Span, Vec<(Option<Name>, Row)>>,
    /// Those that are in a procedure.
    sites: FxHashMap<Site, Row>,
    paths: SourcePaths,
}

/// What some code is in.
#[derive(Clone, Copy, Default)]
struct Scope {
    row: Option<Row>,
    /// Of the innermost procedure that has one.
    name: Option<Name>,
}

impl Procedures {
    pub fn of(program: &Program) -> Procedures {
        let mut procedures = Procedures { paths: program.paths.clone(), ..Procedures::default() };
        for unit in program.units.iter().filter(|unit| !unit.is_standard) {
            unit.code.body.iter().for_each(|(_, value)| procedures.survey(value, Scope::default()));
        }
        procedures
    }

    fn survey(&mut self, expr: &Expr, scope: Scope) {
        match expr {
            Expr::Lambda(lambda) => return self.survey_lambda(lambda, scope, None),
            Expr::Call(_, _, Some(site)) => {
                scope.row.map(|row| self.sites.entry(*site).or_insert(row));
            }
            _ => {}
        }
        let own_loop = loop_of(expr);
        expr.for_each_child(|child| match child {
            Expr::Lambda(lambda) if own_loop.is_some_and(|it| std::ptr::eq(it, &**lambda)) => {
                self.survey_lambda(lambda, scope, scope.row)
            }
            _ => self.survey(child, scope),
        });
    }

    /// `part_of` is the row that it counts for, unless it has its own.
    fn survey_lambda(&mut self, lambda: &Lambda, outer: Scope, part_of: Option<Row>) {
        let mut scope = outer;
        if let Some(span) = lambda.span {
            let row = part_of.unwrap_or_else(|| {
                scope.name = lambda.name.or(outer.name);
                self.row_at(span, lambda.name, outer.name)
            });
            scope.row = Some(row);
            self.lambdas.entry(span).or_default().push((lambda.name, row));
        }
        lambda.clauses.iter().for_each(|clause| self.survey(&clause.body, scope));
    }

    fn row_at(&mut self, span: Span, name: Option<Name>, outer: Option<Name>) -> Row {
        let own = name.map_or("lambda", |name| name.plain().as_str());
        let name = outer.map_or(own.into(), |outer| format!("{own} in {}", outer.plain()));
        self.row(name, format!("{}:{}", self.paths.path_of(span.file), span.line))
    }

    fn row(&mut self, name: impl Into<String>, place: impl Into<String>) -> Row {
        let procedure = Procedure { name: name.into(), place: place.into() };
        *self.row_of.entry(procedure).or_insert_with_key(|procedure| {
            self.rows.push(procedure.clone());
            self.rows.len() - 1
        })
    }

    /// For the code of `unit`.
    pub fn of_written(&mut self, written: Written, unit: &Unit) -> Row {
        match written {
            Written::At(span, name) => {
                let all = self.lambdas.get(&span).map(Vec::as_slice).unwrap_or_default();
                let found = all.iter().find(|it| it.0 == name).or(all.first()).map(|it| it.1);
                found.unwrap_or_else(|| self.row_at(span, name, None))
            }
            Written::BuiltIn(name) => self.row(name.plain().as_str(), unit.name.to_string()),
            Written::TopLevel => {
                let file = unit.file.filter(|_| !unit.is_standard).map(|it| self.paths.path_of(it));
                self.row("(top level)", file.map_or(unit.name.to_string(), |it| it.to_string()))
            }
        }
    }

    pub fn of_site(&self, site: Site) -> Option<Row> {
        self.sites.get(&site).copied()
    }

    /// `None` is all else that runs while no procedure does.
    pub fn of_service(&mut self, service: Option<Service>) -> Row {
        let name = match service {
            Some(Service::Collector) => "(collector)",
            Some(Service::Interpreter) => "(interpreter)",
            Some(Service::Expander) => "(expander)",
            None => "(runtime)",
        };
        self.row(name, "")
    }
}

/// The procedure of the named `let` or the `do` that `expr` ends with. It and its first call are one form.
fn loop_of(expr: &Expr) -> Option<&Lambda> {
    let Expr::Block(statements, start) = expr else { return None };
    let (Statement::Letrec(bindings), Expr::Call(callee, _, site)) = (statements.last()?, &**start)
    else {
        return None;
    };
    let [(var, Expr::Lambda(lambda))] = &bindings[..] else { return None };
    let is_started = matches!(**callee, Expr::Reference(Variable::Local(it)) if it == *var);
    (is_started && site.map(|it| it.span) == lambda.span).then_some(lambda)
}
