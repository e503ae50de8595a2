//! The optimiser: core to better core, one unit at a time, with what it has learnt of the imports.
//!
//! After it, a `Letrec` binds only procedures that need each other and are never assigned.
//! It knows nothing of dialects or of Rust.

mod calls;
mod census;
mod copy;
mod folding;
mod inlining;
mod letrec;
mod outlining;
mod peeling;
mod redefinable;
mod simplify;
mod values;

use std::rc::Rc;

use cargo_scheme_expander::Unit;
use cargo_scheme_expander::core::{Constant, Expr, Lambda, TopLevel, Var, Variable};
use cargo_scheme_runtime::syntax::{Label, Name};
pub(crate) use census::{Census, size_up_to};
pub(crate) use inlining::Budget;
use rustc_hash::{FxHashMap, FxHashSet};
use simplify::Simplifier;

/// The second round inlines procedures that are defined after their use, and tidies up after the first.
const ROUNDS: usize = 2;

/// What is known of a variable that is never assigned.
#[derive(Clone)]
pub(crate) enum Fact {
    /// It may be replaced by this: a constant, a primitive or another variable.
    Alias(Expr),
    /// It is a procedure; this one, if some clause is small enough to inline.
    Procedure(Option<Rc<Lambda>>),
}

/// What importers may assume of the top-level variables of the units optimised so far.
pub(crate) type Facts = FxHashMap<Label, Fact>;

/// Hands out variables that are new to a unit.
#[derive(Clone)]
pub(crate) struct Fresh(u32);

impl Fresh {
    pub fn var(&mut self, name: Name) -> Var {
        self.0 += 1;
        Var { id: self.0 - 1, name }
    }
}

/// A unit's body, optimised.
pub(crate) struct Optimised {
    pub body: Vec<TopLevel>,
    /// Its top-level variables: the unit's own, and those that the optimiser has made.
    pub variables: Vec<(Label, Name)>,
    pub fresh: Fresh,
}

/// Optimises `unit`, and adds its own variables to `facts`.
pub(crate) fn optimise(unit: &Unit, facts: &mut Facts, budget: Budget) -> Optimised {
    let mut body = unit.code.body.clone();
    let census = Census::of(&body);
    body.iter_mut().for_each(|(_, value)| letrec::untangle(value, &census));
    let (mut fresh, mut variables) = (Fresh(unit.code.var_limit), Vec::from_iter(unit.variables()));
    if budget == Budget::LARGE {
        body = redefinable::guard_calls(body, &mut variables, facts, &mut fresh);
    }
    for _ in 0..ROUNDS {
        let census = Census::of(&body);
        let mut simplifier = Simplifier::new(unit.id, census, facts, &mut fresh, budget);
        body = body.into_iter().map(|form| simplifier.top_level(form)).collect();
        if unit.is_program {
            drop_unused(&mut body);
        }
    }
    if budget == Budget::LARGE {
        peeling::peel(&mut body, &mut fresh);
    }
    body.iter_mut().for_each(|(_, value)| outlining::bound_depth(value, 0));
    for &(label, _) in &variables {
        if let Some(fact) = facts.remove(&label).and_then(|fact| for_importers(fact, unit)) {
            facts.insert(label, fact);
        }
    }
    Optimised { body, variables, fresh }
}

/// A quoted datum is one object, in its own unit: a copy in an importer would not be `eq?` to it.
/// The standard libraries quote nothing but messages, for which that does not matter.
fn for_importers(fact: Fact, unit: &Unit) -> Option<Fact> {
    let holds_object = |code: &Expr| {
        let mut found = false;
        code.walk(&mut |expr| match expr {
            Expr::Constant(Constant::Datum(_)) => found |= !unit.is_standard,
            Expr::Constant(Constant::Syntax(_)) => found = true,
            _ => {}
        });
        found
    };
    match fact {
        Fact::Alias(value) if holds_object(&value) => None,
        Fact::Procedure(Some(lambda))
            if lambda.clauses.iter().any(|clause| holds_object(&clause.body)) =>
        {
            Some(Fact::Procedure(None))
        }
        fact => Some(fact),
    }
}

/// Removes the definitions that have no effect and that nothing with an effect leads to.
fn drop_unused(body: &mut Vec<TopLevel>) {
    let is_inert = |value: &Expr| {
        matches!(
            value,
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Reference(_) | Expr::Lambda(_)
        )
    };
    let mut unreached: FxHashMap<Label, &Expr> = FxHashMap::default();
    let mut pending = Vec::new();
    for (label, value) in body.iter() {
        match label {
            Some(label) if is_inert(value) => drop(unreached.insert(*label, value)),
            _ => pending.push(value),
        }
    }
    while let Some(value) = pending.pop() {
        value.for_each_variable(|variable| {
            if let Variable::Global(label) = variable {
                pending.extend(unreached.remove(&label));
            }
        });
    }
    let unused: FxHashSet<Label> = unreached.into_keys().collect();
    body.retain(|(label, value)| label.map_or(!is_inert(value), |label| !unused.contains(&label)));
}
