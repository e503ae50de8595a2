//! Copying a clause to inline it.

use cargo_scheme_expander::core::{Clause, Expr, Site, Statement, Var, Variable};
use rustc_hash::FxHashMap;

use super::Fresh;

/// A copy that binds new variables. Its calls that have no site, being from a standard library or
/// a record definition, get that of the call which it replaces.
pub(super) fn copy(clause: &Clause, site: Option<Site>, fresh: &mut Fresh) -> Clause {
    let mut copy = clause.clone();
    Renamer { site, fresh, renamed: FxHashMap::default() }.clause(&mut copy);
    copy
}

struct Renamer<'a> {
    site: Option<Site>,
    fresh: &'a mut Fresh,
    renamed: FxHashMap<Var, Var>,
}

impl Renamer<'_> {
    fn bind(&mut self, var: &mut Var) {
        let new = self.fresh.var(var.name);
        self.renamed.insert(std::mem::replace(var, new), new);
    }

    fn clause(&mut self, clause: &mut Clause) {
        clause.required.iter_mut().chain(&mut clause.rest).for_each(|var| self.bind(var));
        self.expression(&mut clause.body);
    }

    fn expression(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Lambda(lambda) => {
                return lambda.clauses.iter_mut().for_each(|it| self.clause(it));
            }
            Expr::Reference(Variable::Local(var)) | Expr::Assign(Variable::Local(var), _) => {
                *var = self.renamed.get(var).copied().unwrap_or(*var);
            }
            Expr::Call(_, _, site) => *site = site.or(self.site),
            Expr::Block(statements, _) => {
                for statement in statements {
                    match statement {
                        Statement::Run(_) => {}
                        Statement::Let(var, _) => self.bind(var),
                        Statement::Letrec(bindings) => {
                            bindings.iter_mut().for_each(|(var, _)| self.bind(var))
                        }
                    }
                }
            }
            _ => {}
        }
        expr.for_each_child_mut(|child| self.expression(child));
    }
}
