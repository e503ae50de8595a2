//! Dropping the steps and parameters that are unused, and finding the results that need no variable.
//!
//! A result that is used once, by the very next step, is *forwarded*: it is computed in that place,
//! so that `t = car(x); f(t)` reads `f(car(x))`.

use cargo_scheme_expander::core::Var;
use cargo_scheme_runtime::primitives::{Effect, Returns};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Options, needed, reachability};
use crate::generate::ir::{Atom, Block, Exit, Label, Loop, Module, Operation, Step};

/// The most steps that one expression is made of.
const LARGEST: usize = 8;

pub(super) fn forward(module: &mut Module, options: &Options) {
    for function in needed(&mut module.functions) {
        let mut forwarder =
            Forwarder { uses: FxHashMap::default(), forwarded: &mut function.forwarded };
        loop {
            forwarder.uses.clear();
            function.code.for_each_use(|var| *forwarder.uses.entry(var).or_default() += 1);
            forwarder.drop_unused(&mut function.code.body);
            if !forwarder.drop_parameters(&mut function.code) {
                break;
            }
        }
        function.code.body.walk(&mut |block| forwarder.forward(block));
    }
    reachability::mark(module, options);
}

struct Forwarder<'a> {
    uses: FxHashMap<Var, usize>,
    forwarded: &'a mut FxHashSet<Var>,
}

impl Forwarder<'_> {
    fn uses(&self, var: Var) -> usize {
        self.uses.get(&var).copied().unwrap_or(0)
    }

    fn drop_unused(&mut self, block: &mut Block) {
        block.children_mut().for_each(|child| self.drop_unused(child));
        block.steps.reverse();
        block.steps.retain(|step| {
            let Step::Do { result, operation, operands, .. } = step else { return true };
            let is_dropped = operation.is_dispensable() && self.uses(*result) == 0;
            for var in operands.iter().filter_map(|atom| atom.var()).filter(|_| is_dropped) {
                self.uses.entry(var).and_modify(|count| *count -= 1);
            }
            !is_dropped
        });
        block.steps.reverse();
    }

    /// Tells whether any argument has gone. The function keeps its own parameters, for its callers.
    fn drop_parameters(&self, code: &mut Loop) -> bool {
        let (mut dropped, mut has_changed) = (FxHashMap::default(), false);
        let thin =
            |label: Label, parameters: &mut Vec<Var>, dropped: &mut FxHashMap<_, Vec<usize>>| {
                let unused =
                    (0..parameters.len()).rev().filter(|&index| self.uses(parameters[index]) == 0);
                let unused = dropped.entry(label).insert_entry(unused.collect()).into_mut();
                unused.iter().for_each(|&index| _ = parameters.remove(index));
            };
        code.body.walk_mut(&mut |block| {
            for step in &mut block.steps {
                if let Step::Join { label, parameters, .. } = step {
                    thin(*label, parameters, &mut dropped);
                }
            }
            let (label, arguments) = match &mut block.exit {
                Exit::Jump(label, arguments) => (*label, arguments),
                Exit::Loop(inner, arguments) => {
                    thin(inner.label, &mut inner.parameters, &mut dropped);
                    (inner.label, arguments)
                }
                _ => return,
            };
            let before = arguments.clone();
            match dropped.get(&label) {
                Some(unused) => unused.iter().for_each(|&index| _ = arguments.remove(index)),
                None => {
                    let pairs = arguments.iter_mut().zip(&code.parameters);
                    pairs
                        .filter(|it| self.uses(*it.1) == 0)
                        .for_each(|(it, &own)| *it = Atom::Var(own));
                }
            }
            has_changed |= *arguments != before;
        });
        has_changed
    }

    fn forward(&mut self, block: &Block) {
        // The operands of the expression that is being put together, from the end backwards.
        let mut open: Vec<Atom> = match &block.exit {
            // The values of a frame are read after the call.
            Exit::Then(call, _) => call.operands.clone(),
            exit => exit.operands().copied().collect(),
        };
        // Rust lets only one part of an expression have `&mut Cx`, and that must come last.
        let mut may_allocate = matches!(block.exit, Exit::Return(_));
        let mut size = 0;
        for step in block.steps.iter().rev() {
            match step {
                Step::Do { result, operation, .. }
                    if self.uses(*result) == 1
                        && open.contains(&Atom::Var(*result))
                        && size < LARGEST
                        && (is_read(*operation)
                            || (may_allocate && operation.is_dispensable())) =>
                {
                    self.forwarded.insert(*result);
                    size += 1;
                }
                _ => (open, size) = (Vec::new(), 0),
            }
            open.extend(step.operands());
            may_allocate = false;
        }
    }
}

/// Whether it changes nothing, cannot fail, and needs no `&mut Cx`.
fn is_read(operation: Operation) -> bool {
    match operation {
        Operation::Primitive(primitive, ..) => primitive.returns == Returns::Bool,
        Operation::Shortcut(shortcut, effect) => !shortcut.is_partial && effect <= Effect::Reads,
        _ => matches!(operation.effect(), Effect::Tests | Effect::Reads),
    }
}
