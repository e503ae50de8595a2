//! Which calls are worth inlining.
//!
//! Each copy is more for rustc to compile. So a body is weighed by the Rust that it becomes, against
//! what the call stands to gain: most in a loop, or where it passes a procedure that is known, and
//! nothing in code that runs once.

use std::rc::Rc;

use cargo_scheme_expander::core::{Clause, Expr, Lambda, Statement, Var, Variable};

use super::Fresh;

/// The heaviest bodies to inline.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Budget {
    /// Anywhere: such a body is hardly more than its call.
    any: usize,
    /// In a loop; or if it is another unit's and calls no procedure, since that saves the caller a piece.
    pub(super) gainful: usize,
    /// For a call that passes a known procedure, as to `map`: that saves a call an element.
    higher_order: usize,
}

/// How often the code at hand may run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Heat {
    Once,
    Procedure,
    Loop,
}

impl Heat {
    /// Of the code that `variable` is bound to, apart from what is around that.
    pub fn of(variable: Variable, value: &Expr) -> Heat {
        if matches!(value, Expr::Lambda(_)) && mentions(value, variable) > 0 {
            Heat::Loop
        } else {
            Heat::Once
        }
    }
}

/// What makes a call the more worth inlining.
pub(super) struct Gains {
    /// It passes a procedure that is known.
    pub is_higher_order: bool,
    /// Its callee is another unit's, which LLVM cannot see into.
    pub is_foreign: bool,
}

impl Budget {
    pub const SMALL: Budget = Budget { any: 2, gainful: 2, higher_order: 2 };
    pub const LARGE: Budget = Budget { any: 4, gainful: 14, higher_order: 40 };

    /// The most that inlining may add to a procedure, beyond what is inlined anywhere.
    pub(super) fn growth_for(self, procedure: &Expr) -> usize {
        2 * self.higher_order + weight_up_to(procedure, usize::MAX) / 2
    }

    /// What it takes from that to inline `body`, if it is worth it.
    pub(super) fn price(self, body: &Expr, heat: Heat, call: Gains) -> Option<usize> {
        let limit = match heat {
            // As a record's protocol does: what the call gives will be known to all who use it.
            _ if call.is_higher_order && (heat > Heat::Once || gives_procedure(body)) => {
                self.higher_order
            }
            Heat::Loop => self.gainful,
            Heat::Procedure if call.is_foreign && !body.may_call() => self.gainful,
            _ => self.any,
        };
        let weight = weight_up_to(body, limit);
        (weight <= limit).then(|| weight.saturating_sub(self.any))
    }
}

fn gives_procedure(body: &Expr) -> bool {
    match body {
        Expr::Block(_, result) => gives_procedure(result),
        _ => matches!(body, Expr::Lambda(_)),
    }
}

/// Roughly how many steps `expr` takes, or some number above `limit` if there are more.
pub(super) fn weight_up_to(expr: &Expr, limit: usize) -> usize {
    let mut weight = match expr {
        Expr::Constant(_) | Expr::Primitive(_) | Expr::Reference(_) | Expr::Block(..) => 0,
        Expr::Assign(..) | Expr::If(..) => 1,
        Expr::Call(callee, arguments, _) if matches!(**callee, Expr::Primitive(_)) => {
            1 + arguments.len() / 8
        }
        Expr::Call(_, arguments, _) => 3 + arguments.len() / 4,
        Expr::Lambda(_) => 4,
    };
    expr.for_each_child(|child| {
        if weight <= limit {
            weight += weight_up_to(child, limit - weight);
        }
    });
    weight
}

/// What to inline for the procedure that `variable` is bound to, if some clause could be worth it.
pub(super) fn template(
    variable: Variable,
    lambda: &Lambda,
    fresh: &mut Fresh,
) -> Option<Rc<Lambda>> {
    let limit = Budget::LARGE.higher_order;
    if !lambda.clauses.iter().any(|clause| weight_up_to(&clause.body, limit) <= limit) {
        return None;
    }
    match &lambda.clauses[..] {
        [only] if mentions(&only.body, variable) > 0 => {
            let clauses = vec![as_loop(variable, lambda, only, fresh)?];
            Some(Rc::new(Lambda { clauses, ..*lambda }))
        }
        _ => Some(Rc::new(lambda.clone())),
    }
}

fn mentions(code: &Expr, variable: Variable) -> usize {
    let mut count = 0;
    code.for_each_variable(|other| count += usize::from(other == variable));
    count
}

/// A recursive clause that hands a procedure down unchanged, as a local loop that has it free. A copy
/// of that is specialised on the procedure.
///
/// ```scheme
/// (lambda (f items) … (walk f (cdr items)) …)   ; becomes
/// (lambda (f items) (let walk ((items items)) … (walk (cdr items)) …))
/// ```
fn as_loop(
    variable: Variable,
    lambda: &Lambda,
    clause: &Clause,
    fresh: &mut Fresh,
) -> Option<Clause> {
    let is = |expr: &Expr, wanted| matches!(expr, Expr::Reference(it) if *it == wanted);
    let mut is_fixed = vec![true; clause.required.len()];
    let (mut is_called, mut is_assigned, mut calls) = (vec![false; is_fixed.len()], false, 0);
    clause.body.walk(&mut |expr| match expr {
        Expr::Assign(Variable::Local(var), _) => is_assigned |= clause.required.contains(var),
        Expr::Call(callee, arguments, _) => {
            let is_recursive = is(callee, variable) && arguments.len() == is_fixed.len();
            calls += usize::from(is_recursive);
            for (index, var) in clause.required.iter().copied().map(Variable::Local).enumerate() {
                is_called[index] |= is(callee, var);
                is_fixed[index] &= !is_recursive || is(&arguments[index], var);
            }
        }
        _ => {}
    });
    is_fixed.iter_mut().zip(is_called).for_each(|(is_fixed, is_called)| *is_fixed &= is_called);
    if !is_fixed.contains(&true)
        || is_assigned
        || clause.rest.is_some()
        || calls != mentions(&clause.body, variable)
    {
        return None;
    }

    let (own, mut body) = (fresh.var(lambda.name?), clause.body.clone());
    redirect(&mut body, variable, own, &is_fixed);
    let (mut required, mut changing, mut initial) =
        (clause.required.clone(), Vec::new(), Vec::new());
    for (var, _) in required.iter_mut().zip(is_fixed).filter(|it| !it.1) {
        changing.push(std::mem::replace(var, fresh.var(var.name)));
        initial.push(Expr::local(*var));
    }
    let inner = Expr::lambda(lambda.name, changing, None, body).written_at(lambda.span);
    let body = Expr::block(
        vec![Statement::Letrec(vec![(own, inner)])],
        Expr::call(Expr::local(own), initial, None),
    );
    Some(Clause { required, rest: None, body })
}

/// Makes each call of `from` one of `to`, without the arguments that are fixed.
fn redirect(expr: &mut Expr, from: Variable, to: Var, is_fixed: &[bool]) {
    expr.for_each_child_mut(|child| redirect(child, from, to, is_fixed));
    if let Expr::Call(callee, arguments, _) = expr
        && matches!(**callee, Expr::Reference(it) if it == from)
    {
        let mut is_fixed = is_fixed.iter();
        arguments.retain(|_| is_fixed.next() == Some(&false));
        **callee = Expr::local(to);
    }
}
