//! The top-level procedures whose bodies are compiled in the place of a call: record constructors,
//! predicates and accessors, and the smallest of the standard libraries' procedures.
//!
//! A *leaf* is small, binds nothing, calls only primitives, and is never assigned. It has no site
//! of its own either, so no backtrace is the shorter for it.

use std::rc::Rc;

use cargo_scheme_runtime::primitives::Effect;
use cargo_scheme_runtime::syntax::{Label, UnitId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::primitives::open_coded;
use super::usage::fixed_clause;
use crate::core::{Clause, Constant, Expr, TopLevel, Variable};

/// The most expressions that a leaf has, besides one for each parameter.
const SIZE: usize = 12;

#[derive(Default)]
pub(in crate::interpret) struct Leaves(FxHashMap<Label, Rc<Clause>>);

impl Leaves {
    /// Finds those of a unit.
    pub fn add(&mut self, forms: &[TopLevel]) {
        let mut defined = FxHashSet::default();
        for (label, value) in forms {
            let Some(label) = *label else { continue };
            if !defined.insert(label) {
                self.0.remove(&label);
            } else if let Some(clause) = fixed_clause(value)
                && is_leaf(&clause.body, label, &mut (SIZE + clause.required.len()))
            {
                self.0.insert(label, Rc::new(clause.clone()));
            }
        }
        for (_, value) in forms {
            value.walk(&mut |expr| {
                if let Expr::Assign(Variable::Global(label), _) = expr {
                    self.0.remove(label);
                }
            });
        }
    }

    pub fn remove(&mut self, unit: UnitId) {
        self.0.retain(|label, _| label.unit != unit);
    }

    /// The leaf that a call of `callee` with `count` arguments runs.
    pub(super) fn get(&self, callee: &Expr, count: usize) -> Option<&Rc<Clause>> {
        let Expr::Reference(Variable::Global(label)) = callee else { return None };
        self.0.get(label).filter(|clause| clause.accepts(count))
    }
}

fn is_leaf(expr: &Expr, name: Label, budget: &mut usize) -> bool {
    let Some(left) = budget.checked_sub(1) else { return false };
    *budget = left;
    match expr {
        Expr::Constant(Constant::Immediate(_) | Constant::Symbol(_)) => true,
        Expr::Reference(Variable::Local(_)) => true,
        Expr::Reference(Variable::Global(label)) => label.unit == name.unit,
        Expr::If(test, then, otherwise) => {
            [test, then, otherwise].iter().all(|part| is_leaf(part, name, budget))
        }
        Expr::Call(callee, arguments, None) => open_coded(callee, arguments).is_some_and(|it| {
            // Each copy of a datum is another object, which matters to no error message.
            let is_message = |argument: &Expr| {
                it.effect == Effect::Raises
                    && matches!(argument, Expr::Constant(Constant::Datum(_)))
            };
            arguments.iter().all(|argument| is_message(argument) || is_leaf(argument, name, budget))
        }),
        _ => false,
    }
}
