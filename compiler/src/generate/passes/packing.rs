//! Bounding what a frame must save.
//!
//! Each call names all that is live across it, so code with hundreds of such values, like a long
//! `list` of calls, would have text in the square of its length. Here they are packed, a batch at
//! a time, into environments, and are read from there. Variables never change, so a continuation
//! that is resumed again finds the same values.

use cargo_scheme_expander::core::Var;
use cargo_scheme_runtime::syntax::Name;
use rustc_hash::FxHashMap;

use super::{Options, needed};
use crate::generate::ir::liveness::Liveness;
use crate::generate::ir::{Atom, Block, Exit, Module, Operation, Step};
use crate::generate::optimise::Fresh;

/// More live variables than this, all bound in one block, are packed.
const BATCH: usize = 32;

pub(super) fn pack(module: &mut Module, _: &Options) {
    let Module { functions, environments, fresh, .. } = module;
    for function in needed(functions).filter(|function| function.code.body.size() > BATCH) {
        let (liveness, homes) = (Liveness::of(function), FxHashMap::default());
        let mut packer = Packer { liveness, environments, fresh, homes };
        packer.block(&mut function.code.body, function.code.parameters.clone());
    }
}

struct Packer<'a> {
    liveness: Liveness,
    /// Atoms read from these, so they must stay variables.
    environments: &'a mut FxHashMap<Var, Vec<Name>>,
    fresh: &'a mut Fresh,
    homes: FxHashMap<Var, Atom>,
}

impl Packer<'_> {
    fn redirect<'a>(&self, atoms: impl IntoIterator<Item = &'a mut Atom>) {
        for atom in atoms {
            if let Atom::Var(var) = atom {
                *atom = self.homes.get(var).copied().unwrap_or(*atom);
            }
        }
    }

    /// `loose` are the variables that are not packed, and that nothing after this block can see.
    fn block(&mut self, block: &mut Block, mut loose: Vec<Var>) {
        let mut packed = Vec::new();
        for mut step in std::mem::take(&mut block.steps) {
            let end_of_piece = match &step {
                Step::Call { result: point, .. } | Step::Cut(point) => Some(*point),
                Step::Join { label, .. } => self.liveness.is_far(*label).then_some(*label),
                _ => None,
            };
            if let Some(point) = end_of_piece.filter(|_| loose.len() > BATCH) {
                loose.retain(|var| {
                    self.liveness.is_live_at(point, *var) && !self.environments.contains_key(var)
                });
                if loose.len() > BATCH {
                    block.steps.push(self.environment(&loose));
                    packed.append(&mut loose);
                }
            }
            self.redirect(step.operands_mut());
            match &mut step {
                Step::Do { result, otherwise, .. } => {
                    otherwise.iter_mut().for_each(|block| self.block(block, Vec::new()));
                    loose.push(*result);
                }
                Step::Call { result, .. } => loose.push(*result),
                Step::Branch { then, .. } => self.block(then, loose.clone()),
                Step::Join { parameters, body, .. } => {
                    self.block(body, Vec::new());
                    loose.extend(&*parameters);
                }
                _ => {}
            }
            block.steps.push(step);
        }
        self.redirect(block.exit.operands_mut());
        if let Exit::Loop(inner, _) = &mut block.exit {
            self.block(&mut inner.body, inner.parameters.clone());
        }
        for var in packed {
            self.homes.remove(&var);
        }
    }

    fn environment(&mut self, vars: &[Var]) -> Step {
        let result = self.fresh.var(Name::new("environment"));
        self.homes
            .extend(vars.iter().zip(0..).map(|(&var, index)| (var, Atom::Captured(result, index))));
        self.environments.insert(result, vars.iter().map(|var| var.name).collect());
        Step::plain(result, Operation::Closure(None), vars.iter().copied().map(Atom::Var).collect())
    }
}
