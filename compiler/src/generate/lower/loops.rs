//! Finding the procedures that are really labels.
//!
//! If every use of a procedure is a call in tail position of the block that binds it, or of its own
//! body, then it always returns to where that block does. Its calls can be jumps, and it needs
//! neither a closure nor a frame. Named `let` and `do` are mostly such.

use cargo_scheme_expander::core::{Clause, Expr, Statement, Var, Variable};
use rustc_hash::FxHashSet;

use crate::generate::optimise::Census;

/// The variable and the clause, if `statement` binds a procedure that is simple enough for a label.
pub(super) fn candidate(statement: &Statement) -> Option<(Var, &Clause)> {
    let (var, value) = match statement {
        Statement::Let(var, value) => (var, value),
        Statement::Letrec(bindings) if bindings.len() == 1 => (&bindings[0].0, &bindings[0].1),
        _ => return None,
    };
    let Expr::Lambda(lambda) = value else { return None };
    let [clause @ Clause { rest: None, .. }] = &lambda.clauses[..] else { return None };
    Some((*var, clause))
}

pub(super) fn find_labels(expr: &Expr, census: &Census, labels: &mut FxHashSet<Var>) {
    // Inner ones first: a tail call from inside a label is one from around it too.
    expr.for_each_child(|child| find_labels(child, census, labels));
    let Expr::Block(statements, result) = expr else { return };
    for (index, statement) in statements.iter().enumerate().rev() {
        let Some((var, clause)) = candidate(statement) else { continue };
        if census.is_assigned(Variable::Local(var))
            || !census.is_only_called(var, |count| clause.accepts(count))
        {
            continue;
        }
        let calls = TailCalls { var, labels };
        if calls.in_block(&statements[index + 1..], result) + calls.within(&clause.body)
            == census.references(var)
        {
            labels.insert(var);
        }
    }
}

/// Counts the calls of `var` that are in tail position.
struct TailCalls<'a> {
    var: Var,
    labels: &'a FxHashSet<Var>,
}

impl TailCalls<'_> {
    fn within(&self, expr: &Expr) -> usize {
        match expr {
            Expr::Call(callee, ..) => {
                matches!(**callee, Expr::Reference(Variable::Local(it)) if it == self.var).into()
            }
            Expr::If(_, then, otherwise) => self.within(then) + self.within(otherwise),
            Expr::Block(statements, result) => self.in_block(statements, result),
            _ => 0,
        }
    }

    fn in_block(&self, statements: &[Statement], result: &Expr) -> usize {
        let labels =
            statements.iter().filter_map(candidate).filter(|(var, _)| self.labels.contains(var));
        labels.map(|(_, clause)| self.within(&clause.body)).sum::<usize>() + self.within(result)
    }
}
