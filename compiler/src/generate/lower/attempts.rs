//! Choosing the code that is in direct form, its attempts, and where each restarts.
//!
//! An attempt is a fast path that may decline (see `cargo_scheme_runtime::fast`). The function then
//! leaves its direct form for the piece at the last *restart point*, and repeats what it has done
//! since. So nothing that a program can see may lie between the two. The return from a call is such
//! a point already; at the head of a loop and after an effect, a cut is added where it is needed.

use cargo_scheme_expander::core::Var;
use cargo_scheme_runtime::fast;
use cargo_scheme_runtime::primitives::Effect;
use cargo_scheme_runtime::syntax::{Name, UnitId};
use rustc_hash::FxHashMap;

use super::guesses::{Guess, Guesses};
use super::ir::{
    Atom, Attempt, Attempts, Block, Exit, Function, Label, Loop, MOST_INLINE_ARGUMENTS, Operation,
    Step,
};
use crate::generate::optimise::Fresh;

/// Code with more steps than this is always split: rustc is worse than linear in a function's size.
const LARGEST_DIRECT: usize = 2000;

/// The function `top_level` runs once, so only its loops are worth rustc's time.
pub(super) fn choose(
    unit: UnitId,
    functions: &mut [Function],
    top_level: usize,
    fresh: &mut Fresh,
) {
    let guesses = Guesses::of(unit, functions);
    let (attempts, arrivals) = Default::default();
    let mut chooser = Chooser { guesses, fresh, attempts, arrivals };
    for (index, function) in functions.iter_mut().enumerate() {
        if index == top_level {
            chooser.loops_in(&mut function.code.body);
        } else {
            chooser.code(&mut function.code);
        }
        function.attempts = std::mem::take(&mut chooser.attempts);
    }
}

struct Chooser<'a> {
    guesses: Guesses,
    fresh: &'a mut Fresh,
    attempts: Attempts,
    /// For each label, the restart point of each jump to it.
    arrivals: FxHashMap<Label, Vec<Option<Var>>>,
}

impl Chooser<'_> {
    fn code(&mut self, code: &mut Loop) {
        code.is_direct = code.body.size() <= LARGEST_DIRECT;
        if code.is_direct {
            self.block(&mut code.body, None)
        } else {
            self.loops_in(&mut code.body)
        }
    }

    fn loops_in(&mut self, block: &mut Block) {
        for step in &mut block.steps {
            if let Step::Branch { then: inner, .. } | Step::Join { body: inner, .. } = step {
                self.loops_in(inner);
            }
        }
        if let Exit::Loop(inner, _) = &mut block.exit {
            self.code(inner);
        }
    }

    /// `restart` is the point that the start of the block can go back to, if there is one.
    fn block(&mut self, block: &mut Block, mut restart: Option<Var>) {
        let mut added = Vec::new();
        for mut step in std::mem::take(&mut block.steps) {
            let point = *restart.get_or_insert_with(|| {
                let point = self.fresh.var(Name::new("slowly"));
                added.push(point);
                block.steps.push(Step::Cut(point));
                point
            });
            restart = self.step(&mut step, point);
            block.steps.push(step);
        }
        match &mut block.exit {
            Exit::Jump(label, _) => self.arrivals.entry(*label).or_default().push(restart),
            Exit::Loop(inner, _) => self.code(inner),
            _ => {}
        }
        added.retain(|&point| self.attempts.restarting_at(point) == 0);
        block.steps.retain(|step| !matches!(step, Step::Cut(point) if added.contains(point)));
    }

    /// Gives the restart point after the step, which was `restart` before it.
    fn step(&mut self, step: &mut Step, restart: Var) -> Option<Var> {
        match step {
            Step::Do { result, operation, operands } => {
                let module = self.module_for(*operation, operands);
                if let Some(module) = module {
                    self.attempts.add(*result, Attempt { module, restart });
                }
                can_repeat(*operation, module.is_some()).then_some(restart)
            }
            Step::Call { result: point, .. } | Step::Cut(point) => Some(*point),
            Step::Branch { then, .. } => {
                self.block(then, Some(restart));
                Some(restart)
            }
            Step::Join { label, body, .. } => {
                self.block(body, Some(restart));
                let arrivals = self.arrivals.remove(label).unwrap_or_default();
                if arrivals.iter().all(|&it| it == Some(restart)) {
                    Some(restart)
                } else {
                    // What follows a call is a piece in any case.
                    has_call(body).then_some(*label)
                }
            }
            Step::Poll(_) => Some(restart),
        }
    }

    fn module_for(&self, operation: Operation, operands: &[Atom]) -> Option<&'static str> {
        let primitive = match operation {
            _ if operands.len() > MOST_INLINE_ARGUMENTS => return None,
            Operation::Closure(_) | Operation::Location | Operation::Assign => return Some("fast"),
            Operation::Primitive(primitive, _) if !operands.is_empty() => primitive,
            _ => return None,
        };
        let (function, guess) =
            (primitive.function, self.guesses.for_operands(primitive, operands));
        let modules = [
            ("fast", fast::ATTEMPTS, true),
            ("reals", fast::reals::ATTEMPTS, guess == Guess::Unknown),
            ("mixed", fast::mixed::ATTEMPTS, guess == Guess::Mixed),
            ("fixnums", fast::fixnums::ATTEMPTS, guess != Guess::Flonum),
            ("flonums", fast::flonums::ATTEMPTS, guess != Guess::Fixnum),
        ];
        modules
            .into_iter()
            .find(|(_, names, fits)| *fits && names.contains(&function))
            .map(|it| it.0)
    }
}

/// Whether a restart may do `operation` again: no program can tell, and it costs little.
fn can_repeat(operation: Operation, is_attempt: bool) -> bool {
    match operation {
        Operation::Primitive(primitive, _) => match primitive.effect {
            Effect::Tests | Effect::Reads => true,
            Effect::Computes | Effect::Allocates => is_attempt || primitive.is_inline,
            _ => false,
        },
        Operation::WriteSlot(_) | Operation::SetCaptured(_) | Operation::Assign => false,
        _ => true,
    }
}

fn has_call(block: &Block) -> bool {
    matches!(block.exit, Exit::Loop(..))
        || block.steps.iter().any(|step| matches!(step, Step::Call { .. }))
        || block.children().any(has_call)
}
