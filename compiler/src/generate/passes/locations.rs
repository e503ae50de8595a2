//! Taking assigned variables out of their locations.
//!
//! An assigned variable lives on the heap so that closures and continuations share it. One that no
//! closure captures, and that is live across no call, needs neither: each assignment makes a new
//! variable, and joins and loops take it as a parameter. Then it has a type and a register like any other.
//!
//! ```scheme
//! (let ((sum 0.0)) (do ((i 0 (+ i 1))) ((= i n) sum) (set! sum (+ sum (vector-ref v i)))))
//! ```

use std::collections::{BTreeMap, BTreeSet};

use cargo_scheme_expander::core::Var;
use cargo_scheme_runtime::syntax::Name;
use rustc_hash::FxHashMap;

use super::{Options, needed};
use crate::generate::ir::liveness::Liveness;
use crate::generate::ir::{Atom, Block, Exit, Function, Label, Module, Operation, Step};
use crate::generate::optimise::Fresh;

pub(super) fn promote(module: &mut Module, options: &Options) {
    // A timer's handler can capture a continuation at any poll.
    if options.has_timer {
        return;
    }
    for function in needed(&mut module.functions) {
        let promoted = promotable(function);
        if !promoted.is_empty() {
            let (reads, carried) = Default::default();
            let mut promoter = Promoter { promoted, fresh: &mut module.fresh, reads, carried };
            promoter.block(&mut function.code.body, Values::new());
        }
    }
}

fn promotable(function: &Function) -> BTreeSet<Var> {
    let (mut locations, mut escaping, mut calls) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
    function.code.body.walk(&mut |block| {
        for step in &block.steps {
            let mut operands = step.operands();
            match step {
                Step::Do { result, operation: Operation::Location, .. } => {
                    _ = locations.insert(*result)
                }
                Step::Do { operation: Operation::Contents | Operation::Assign, .. } => {
                    operands = &operands[1..]
                }
                Step::Call { result, .. } => calls.push(*result),
                _ => {}
            }
            escaping.extend(operands.iter().filter_map(|atom| atom.var()));
        }
        escaping.extend(block.exit.operands().filter_map(|atom| atom.var()));
    });
    locations.retain(|var| !escaping.contains(var));
    if !locations.is_empty() {
        let liveness = Liveness::of(function);
        locations.retain(|&var| !calls.iter().any(|&call| liveness.is_live_at(call, var)));
    }
    locations
}

/// What each promoted location in scope holds.
type Values = BTreeMap<Var, Atom>;

struct Promoter<'a> {
    promoted: BTreeSet<Var>,
    fresh: &'a mut Fresh,
    /// What stands for the result of each read that is gone.
    reads: FxHashMap<Var, Atom>,
    /// The locations whose values each label takes, after its own parameters.
    carried: FxHashMap<Label, Vec<Var>>,
}

impl Promoter<'_> {
    fn rename<'a>(&self, atoms: impl IntoIterator<Item = &'a mut Atom>) {
        for atom in atoms {
            if let Atom::Var(var) = atom {
                *atom = self.reads.get(var).copied().unwrap_or(*atom);
            }
        }
    }

    fn block(&mut self, block: &mut Block, mut values: Values) {
        for mut step in std::mem::take(&mut block.steps) {
            self.rename(step.operands_mut());
            match &mut step {
                Step::Do { result, operation, operands, .. } => {
                    let (location, value) = match (*operation, &operands[..]) {
                        (Operation::Location, &[value]) => (*result, Some(value)),
                        (Operation::Assign, &[Atom::Var(location), value]) => {
                            (location, Some(value))
                        }
                        (Operation::Contents, &[Atom::Var(location)]) => (location, None),
                        _ => (*result, None),
                    };
                    if self.promoted.contains(&location) {
                        match value {
                            Some(value) => {
                                _ = values.insert(location, self.lasting(value, &mut block.steps))
                            }
                            None => _ = self.reads.insert(*result, values[&location]),
                        }
                        continue;
                    }
                }
                Step::Branch { then, .. } => self.block(then, values.clone()),
                Step::Join { label, parameters, body } => {
                    let arriving = self.carry(*label, parameters, body, &values);
                    self.block(body, values.clone());
                    values.extend(arriving);
                }
                _ => {}
            }
            block.steps.push(step);
        }
        self.rename(block.exit.operands_mut());
        match &mut block.exit {
            Exit::Jump(label, arguments) => {
                arguments.extend(self.carried.get(label).into_iter().flatten().map(|it| values[it]))
            }
            Exit::Loop(inner, arguments) => {
                let arriving = self.carry(inner.label, &mut inner.parameters, &inner.body, &values);
                arguments.extend(arriving.keys().map(|location| values[location]));
                values.extend(arriving);
                self.block(&mut inner.body, values);
            }
            _ => {}
        }
    }

    /// A slot may not hold the same after a call, and `value` may be used there.
    fn lasting(&mut self, value: Atom, steps: &mut Vec<Step>) -> Atom {
        let Atom::Slot(slot) = value else { return value };
        let copy = self.fresh.var(Name::new("t"));
        steps.push(Step::plain(copy, Operation::ReadSlot(slot), Vec::new()));
        Atom::Var(copy)
    }

    /// Gives `label` a parameter for each location in scope that `body` assigns.
    fn carry(
        &mut self,
        label: Label,
        parameters: &mut Vec<Var>,
        body: &Block,
        values: &Values,
    ) -> Values {
        let mut assigned = BTreeSet::new();
        body.walk(&mut |block| {
            assigned.extend(block.steps.iter().filter_map(|step| match step {
                Step::Do { operation: Operation::Assign, operands, .. } => operands[0].var(),
                _ => None,
            }))
        });
        assigned.retain(|location| values.contains_key(location));
        let fresh = Vec::from_iter(assigned.iter().map(|location| self.fresh.var(location.name)));
        parameters.extend(&fresh);
        self.carried.insert(label, assigned.iter().copied().collect());
        assigned.into_iter().zip(fresh.into_iter().map(Atom::Var)).collect()
    }
}
