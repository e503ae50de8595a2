//! Testing for the base case of a tree recursion before each call, and not after it.
//!
//! Half of all the calls of such a procedure return at once, and those are saved:
//!
//! ```scheme
//! (+ (size left) (size right))   ; becomes
//! (+ (if (null? left) 0 (size left)) (if (null? right) 0 (size right)))
//! ```

use cargo_scheme_expander::core::{Clause, Expr, Statement, TopLevel, Variable};
use cargo_scheme_runtime::primitives::Effect;

use super::copy::copy;
use super::inlining::weight_up_to;
use super::{Census, Fresh};

/// The most that the test and the base case may weigh together, and the whole procedure.
const HEAVIEST_BASE: usize = 4;
const HEAVIEST: usize = 40;

pub(super) fn peel(body: &mut [TopLevel], fresh: &mut Fresh) {
    let mut peeler = Peeler { census: Census::of(body), fresh };
    for (label, value) in body {
        peeler.expression(value);
        label.iter().for_each(|&label| peeler.procedure(Variable::Global(label), value));
    }
}

struct Peeler<'a> {
    census: Census,
    fresh: &'a mut Fresh,
}

impl Peeler<'_> {
    fn expression(&mut self, expr: &mut Expr) {
        expr.for_each_child_mut(|child| self.expression(child));
        let Expr::Block(statements, _) = expr else { return };
        for statement in statements {
            let Statement::Letrec(bindings) = statement else { continue };
            bindings
                .iter_mut()
                .for_each(|(var, value)| self.procedure(Variable::Local(*var), value));
        }
    }

    fn procedure(&mut self, own: Variable, value: &mut Expr) {
        let Expr::Lambda(lambda) = value else { return };
        let [clause @ Clause { rest: None, .. }] = &mut lambda.clauses[..] else { return };
        let is_assigned = |variable| self.census.is_assigned(variable);
        if is_assigned(own)
            || clause.required.iter().any(|&var| is_assigned(Variable::Local(var)))
            || weight_up_to(&clause.body, HEAVIEST) > HEAVIEST
        {
            return;
        }
        let Some(front) = front(own, clause) else { return };
        let mut calls = 0;
        inner_calls(&mut clause.body, own, clause.required.len(), true, &mut |_| calls += 1);
        if calls < 2 {
            return;
        }
        inner_calls(&mut clause.body, own, clause.required.len(), true, &mut |call| {
            let Expr::Call(_, arguments, site) = call.take() else { return };
            let Clause { required, body, .. } = copy(&front, site, self.fresh);
            let bindings =
                required.into_iter().zip(arguments).map(|(var, it)| Statement::Let(var, it));
            *call = Expr::block(bindings.collect(), body);
        });
    }
}

/// The clause with a call of itself in place of all but its base case, if it starts with a light one.
fn front(own: Variable, clause: &Clause) -> Option<Clause> {
    let Expr::If(test, then, otherwise) = &clause.body else { return None };
    let is_light = |base: &Expr| {
        let weight = weight_up_to(test, HEAVIEST_BASE) + weight_up_to(base, HEAVIEST_BASE);
        weight <= HEAVIEST_BASE && only_reads(test) && only_reads(base)
    };
    let again = Expr::call(
        Expr::Reference(own),
        clause.required.iter().copied().map(Expr::local).collect(),
        None,
    );
    let (then, otherwise) = match (is_light(then), is_light(otherwise)) {
        (true, _) => ((**then).clone(), again),
        (_, true) => (again, (**otherwise).clone()),
        _ => return None,
    };
    Some(Clause { body: Expr::branch((**test).clone(), then, otherwise), ..clause.clone() })
}

/// Whether `expr` may be evaluated once more with no one the wiser.
fn only_reads(expr: &Expr) -> bool {
    let mut holds = match expr {
        Expr::Call(callee, ..) => {
            matches!(**callee, Expr::Primitive(it) if it.effect <= Effect::Reads)
        }
        Expr::Lambda(_) | Expr::Assign(..) => false,
        _ => true,
    };
    expr.for_each_child(|child| holds = holds && only_reads(child));
    holds
}

/// Visits the calls of `own` that come back, but for the last operand of a `cons`, which is a loop.
fn inner_calls(
    expr: &mut Expr,
    own: Variable,
    count: usize,
    is_last: bool,
    visit: &mut impl FnMut(&mut Expr),
) {
    let (mut parts, mut last_parts) = (0, 0);
    expr.for_each_child(|_| parts += 1);
    match expr {
        Expr::Lambda(_) => return,
        Expr::If(..) => last_parts = 2,
        Expr::Block(..) => last_parts = 1,
        Expr::Call(callee, ..) if matches!(**callee, Expr::Primitive(it) if it.name == "cons") => {
            last_parts = 1
        }
        _ => {}
    }
    expr.for_each_child_mut(|child| {
        inner_calls(child, own, count, is_last && parts <= last_parts, visit);
        parts -= 1;
    });
    if let Expr::Call(callee, arguments, _) = expr
        && matches!(**callee, Expr::Reference(it) if it == own)
        && arguments.len() == count
        && !is_last
    {
        visit(expr);
    }
}
