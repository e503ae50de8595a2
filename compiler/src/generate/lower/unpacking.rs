//! Letting go of a closure before a call or a loop.
//!
//! Captured variables are read where they are used, so the closure stays live until the last of them.
//! It would keep the others alive too, such as the head of a stream that a loop goes on to walk. Where
//! that can happen, the ones that are needed later are read at the start.

use std::collections::BTreeMap;

use cargo_scheme_expander::core::Var;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ir::{Atom, Block, Call, Callee, Exit, Label, Loop, Operation, Step};
use crate::generate::optimise::Fresh;

/// `homes` are those of the captured variables; the closure is at hand after `start` steps.
pub(super) fn unpack(
    code: &mut Loop,
    homes: &FxHashMap<Var, Atom>,
    start: usize,
    fresh: &mut Fresh,
) {
    let Some(closure) = homes.values().find_map(|home| home.var()) else { return };
    let (last, data) = Default::default();
    let mut uses = Uses { closure, function: code.label, last, data, is_kept: false };
    uses.block(&code.body, 0);
    let latest = uses.last.values().max();
    if uses.is_kept || uses.data.iter().all(|index| uses.last.get(index) == latest) {
        return;
    }
    let mut copies = BTreeMap::new();
    for (var, home) in homes {
        if let Atom::Captured(_, index) = *home
            && uses.last.get(&index).is_some_and(|&time| time > 0)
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

/// How many calls may come before a point. All of a loop comes last.
type Time = u32;

struct Uses {
    closure: Var,
    function: Label,
    /// When each captured variable is last read, by its index in the closure.
    last: FxHashMap<usize, Time>,
    /// Those that are not only called.
    data: FxHashSet<usize>,
    /// Whether the closure itself is needed after a call or in a loop.
    is_kept: bool,
}

impl Uses {
    /// Gives the latest time at which the block can end.
    fn block(&mut self, block: &Block, mut time: Time) -> Time {
        let mut end = time;
        for step in &block.steps {
            match step {
                Step::Do { operands, .. } => self.read(operands, time),
                Step::Call { call, .. } => {
                    self.call(call, time);
                    time = time.saturating_add(1);
                }
                Step::Branch { test, then } => {
                    self.read(&test.operands, time);
                    end = end.max(self.block(then, time));
                }
                Step::Join { body, .. } => time = self.block(body, time),
                Step::Poll(_) | Step::Cut(_) => {}
            }
        }
        match &block.exit {
            Exit::Return(atom) => self.read(&[*atom], time),
            Exit::TailCall(call) => self.call(call, time),
            Exit::Raise(_, operands, _) => self.read(operands, time),
            Exit::Jump(label, operands) => {
                self.is_kept |= *label == self.function;
                self.read(operands, time);
            }
            Exit::Loop(inner, operands) => {
                self.read(operands, time);
                time = self.block(&inner.body, Time::MAX);
            }
        }
        end.max(time)
    }

    fn call(&mut self, call: &Call, time: Time) {
        let (callee, arguments) =
            call.operands.split_at(usize::from(matches!(call.callee, Callee::Unknown)));
        callee.iter().for_each(|atom| _ = self.note(*atom, time));
        self.read(arguments, time);
    }

    fn read(&mut self, atoms: &[Atom], time: Time) {
        for atom in atoms {
            let index = self.note(*atom, time);
            self.data.extend(index);
        }
    }

    /// Gives the index of the captured variable that `atom` is, if it is one.
    fn note(&mut self, atom: Atom, time: Time) -> Option<usize> {
        atom.var().filter(|&var| var == self.closure)?;
        let Atom::Captured(_, index) = atom else {
            self.is_kept |= time > 0;
            return None;
        };
        let last = self.last.entry(index).or_default();
        *last = time.max(*last);
        Some(index)
    }
}
