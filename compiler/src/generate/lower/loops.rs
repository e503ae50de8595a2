//! Finding the procedures that are really labels.
//!
//! If every use of a procedure is a call in tail position of the block that binds it, or of its own
//! body, then it always returns to where that block does. Its calls can be jumps, and it needs
//! neither a closure nor a frame. Named `let` and `do` are mostly such.
//!
//! A continuation is a label too, if it is only called, and from the function that captures it:
//!
//! ```scheme
//! (call/cc (lambda (return) (do ((i 0 (+ i 1))) (#f) (when (done? i) (return i)))))
//! ```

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

/// The variable and its scope, if `expr` binds one to the current continuation.
pub(super) fn capture(expr: &Expr) -> Option<(Var, &Expr)> {
    let Expr::Call(callee, arguments, _) = expr else { return None };
    let (Expr::Primitive(primitive), [Expr::Lambda(receiver), Expr::Reference(_)]) =
        (&**callee, &arguments[..])
    else {
        return None;
    };
    let [Clause { required, rest: None, body }] = &receiver.clauses[..] else { return None };
    (primitive.name == "%capture" && required.len() == 1).then(|| (required[0], body))
}

/// How often `code` calls `var` with one value, outside any procedure. `None` if it changes the dynamic
/// environment, which a jump would not put back.
fn escapes(code: &Expr, var: Var, labels: &FxHashSet<Var>) -> Option<usize> {
    let within = |code| escapes(code, var, labels);
    let mut parts = Vec::new();
    code.for_each_child(|child| parts.push(child));
    let own = match code {
        Expr::Lambda(_) => return Some(0),
        Expr::Primitive(it)
            if matches!(it.name, "%set-winders!" | "%set-handlers!" | "%restore-handlers!") =>
        {
            return None;
        }
        Expr::Call(callee, arguments, _) => {
            parts.extend(capture(code).filter(|it| labels.contains(&it.0)).map(|it| it.1));
            matches!(**callee, Expr::Reference(Variable::Local(it)) if it == var)
                && arguments.len() == 1
        }
        Expr::Block(statements, _) => {
            let inner = statements.iter().filter_map(candidate).filter(|it| labels.contains(&it.0));
            parts.extend(inner.map(|it| &it.1.body));
            false
        }
        _ => false,
    };
    Some(usize::from(own) + parts.into_iter().map(within).sum::<Option<usize>>()?)
}

pub(super) fn find_labels(expr: &Expr, census: &Census, labels: &mut FxHashSet<Var>) {
    // Inner ones first: a tail call from inside a label is one from around it too.
    expr.for_each_child(|child| find_labels(child, census, labels));
    if let Some((var, body)) = capture(expr)
        && !census.is_assigned(Variable::Local(var))
        && escapes(body, var, labels) == Some(census.references(var))
    {
        labels.insert(var);
    }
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
