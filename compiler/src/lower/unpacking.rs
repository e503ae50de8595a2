//! Letting go of a closure before a call or a loop.
//!
//! Captured variables are read where they are used, so the closure stays live until the last of them.
//! It would keep the others alive too, such as the head of a stream that a loop goes on to walk. Where
//! that can happen, the ones that are needed later are read at the start.

use std::collections::BTreeMap;

use cargo_scheme_expander::core::Var;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ir::{Atom, Block, Call, Callee, Exit, Label, Loop, Operation, Step};
use crate::optimise::Fresh;

/// `homes` are those of the captured variables; the closure is at hand after `start` steps.
pub(super) fn unpack(
    code: &mut Loop,
    homes: &FxHashMap<Var, Atom>,
    start: usize,
    fresh: &mut Fresh,
) {
    let Some(closure) = homes.values().find_map(|home| home.var()) else { return };
    let (early, late) = Default::default();
    let mut uses = Uses { closure, function: code.label, early, late, is_kept: false };
    uses.block(&code.body, false);
    if uses.is_kept || uses.early.is_subset(&uses.late) {
        return;
    }
    let mut copies = BTreeMap::new();
    for (var, home) in homes {
        if let Atom::Captured(_, index) = *home
            && uses.late.contains(&index)
        {
            copies.insert(index, *var);
        }
    }
    copies.values_mut().for_each(|var| *var = fresh.var(var.name));
    code.body.for_each_operand(&mut |atom| {
        if let Atom::Captured(owner, index) = *atom
            && owner == closure
            && let Some(&copy) = copies.get(&index)
        {
            *atom = Atom::Var(copy);
        }
    });
    let read = |(index, result)| {
        let operands = vec![Atom::Captured(closure, index)];
        Step::Do { result, operation: Operation::Copy, operands }
    };
    code.body.steps.splice(start..start, copies.into_iter().map(read));
}

/// A use is late if it is in a loop or after a call.
struct Uses {
    closure: Var,
    function: Label,
    /// By their index in the closure. Procedures that are only called do not count as early.
    early: FxHashSet<usize>,
    late: FxHashSet<usize>,
    /// Whether the closure itself has a late use.
    is_kept: bool,
}

impl Uses {
    /// Gives whether what follows the block can be late.
    fn block(&mut self, block: &Block, mut is_late: bool) -> bool {
        let mut ends_late = false;
        for step in &block.steps {
            match step {
                Step::Do { operands, .. } => self.read(operands, is_late),
                Step::Call { call, .. } => {
                    self.call(call, is_late);
                    is_late = true;
                }
                Step::Branch { test, then } => {
                    self.read(&test.operands, is_late);
                    ends_late |= self.block(then, is_late);
                }
                Step::Join { body, .. } => is_late = self.block(body, is_late),
                Step::Poll(_) | Step::Cut(_) => {}
            }
        }
        match &block.exit {
            Exit::Return(atom) => self.read(&[*atom], is_late),
            Exit::TailCall(call) => self.call(call, is_late),
            Exit::Raise(_, operands, _) => self.read(operands, is_late),
            Exit::Jump(label, operands) => {
                self.is_kept |= *label == self.function;
                self.read(operands, is_late);
            }
            Exit::Loop(inner, operands) => {
                self.read(operands, is_late);
                is_late = self.block(&inner.body, true);
            }
        }
        ends_late || is_late
    }

    fn call(&mut self, call: &Call, is_late: bool) {
        let first = usize::from(!is_late && matches!(call.callee, Callee::Unknown));
        self.read(&call.operands[first..], is_late);
    }

    fn read(&mut self, atoms: &[Atom], is_late: bool) {
        for atom in atoms.iter().filter(|atom| atom.var() == Some(self.closure)) {
            match *atom {
                Atom::Captured(_, index) if is_late => _ = self.late.insert(index),
                Atom::Captured(_, index) => _ = self.early.insert(index),
                _ => self.is_kept |= is_late,
            }
        }
    }
}
