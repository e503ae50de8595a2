//! Placing polls.
//!
//! Each function that is no leaf, and each loop, polls once, so the stack and the nursery can overrun
//! their limits only by a bounded amount. A failed poll starts the function again, so it may stand
//! anywhere before the first effect or allocation. It goes as late as that, past the ways out that
//! need none: the base case of a recursion pays nothing.

use cargo_scheme_runtime::primitives::Effect;

use super::{Options, needed};
use crate::generate::ir::{Block, Exit, Label, Loop, Module, Step};

pub(super) fn place(module: &mut Module, _: &Options) {
    for function in needed(&mut module.functions).filter(|function| !function.is_leaf) {
        place_in(&mut function.code, true);
        function.code.body.walk_mut(&mut |block| {
            if let Exit::Loop(inner, _) = &mut block.exit {
                place_in(inner, false);
            }
        });
    }
}

fn place_in(code: &mut Loop, is_function: bool) {
    let poll = Poll { label: code.label, covers_calls: is_function };
    if poll.is_needed_in(&code.body) {
        poll.sink_into(&mut code.body);
    }
}

struct Poll {
    label: Label,
    /// A loop's calls are covered by the poll of the function around it.
    covers_calls: bool,
}

impl Poll {
    fn is_needed_by_exit(&self, exit: &Exit) -> bool {
        match exit {
            Exit::Jump(target, _) => *target == self.label,
            Exit::TailCall(_) => self.covers_calls,
            Exit::Loop(inner, _) => self.is_needed_in(&inner.body),
            _ => false,
        }
    }

    fn is_needed_by_step(&self, step: &Step) -> bool {
        (self.covers_calls && matches!(step, Step::Call { .. }))
            || step.child().is_some_and(|it| self.is_needed_in(it))
    }

    fn is_needed_in(&self, block: &Block) -> bool {
        self.is_needed_by_exit(&block.exit)
            || block.steps.iter().any(|step| self.is_needed_by_step(step))
    }

    fn sink_into(&self, block: &mut Block) {
        let can_pass = |step: &Step| match step {
            Step::Branch { then, .. } => !self.is_needed_in(then),
            _ => is_repeatable(step) && !self.is_needed_by_step(step),
        };
        let index =
            block.steps.iter().position(|step| !can_pass(step)).unwrap_or(block.steps.len());
        if let [Step::Branch { then, .. }, later @ ..] = &mut block.steps[index..]
            && !self.is_needed_by_exit(&block.exit)
            && !later.iter().any(|step| self.is_needed_by_step(step))
        {
            return self.sink_into(then);
        }
        block.steps.insert(index, Step::Poll(self.label));
    }
}

/// Whether running `step` twice is the same as once. If it allocated, the poll might fail for ever.
fn is_repeatable(step: &Step) -> bool {
    match step {
        Step::Do { operation, .. } => matches!(operation.effect(), Effect::Tests | Effect::Reads),
        Step::Branch { then: block, .. } | Step::Join { body: block, .. } => {
            !matches!(block.exit, Exit::Loop(..)) && block.steps.iter().all(is_repeatable)
        }
        _ => false,
    }
}
