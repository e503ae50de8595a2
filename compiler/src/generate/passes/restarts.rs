//! Adding the places that speculation can start again from.
//!
//! Direct code may assume that a number is a fixnum or a flonum. If it is not, the function leaves for
//! the piece at the last *checkpoint*, and repeats what it has done since; so nothing that a program
//! can see may lie between the two. The return from a call is such a place already. Each other one
//! costs a copy of the code after it, and gets a cut here only if there is enough arithmetic in that.

use cargo_scheme_runtime::syntax::Name;
use rustc_hash::FxHashMap;

use super::Options;
use super::guesses::Guesses;
use crate::generate::ir::{Block, Exit, Item, Label, Loop, Module, Operation, Step};
use crate::generate::optimise::Fresh;

/// How many steps it is worth copying for each one that speculates: in a loop or a recursion, and
/// elsewhere.
const WORTH_REPEATED: usize = 12;
const WORTH_ONCE: usize = 3;

pub(super) fn add(module: &mut Module, _: &Options) {
    let Module { unit, functions, guesses, fresh, .. } = module;
    for (index, function) in functions.iter_mut().enumerate().filter(|it| it.1.is_needed) {
        let is_recursive = function.code.body.calls(Item { unit: *unit, index });
        let worth = if is_recursive { WORTH_REPEATED } else { WORTH_ONCE };
        let arrivals = FxHashMap::default();
        Adder { guesses: Guesses(guesses), fresh, worth, arrivals }.code(&mut function.code);
    }
}

struct Adder<'a> {
    guesses: Guesses<'a>,
    fresh: &'a mut Fresh,
    worth: usize,
    /// For each label, the checkpoint of each jump to it.
    arrivals: FxHashMap<Label, Vec<Option<Label>>>,
}

impl Adder<'_> {
    fn code(&mut self, code: &mut Loop) {
        let outer = self.worth;
        if !code.is_direct {
            self.worth = 0;
        } else if code.body.jumps_to(code.label) {
            self.worth = WORTH_REPEATED;
            // With a cut at its head, a loop can test its variables once, before it starts.
            if self.is_worthwhile(&code.body.steps) {
                code.body.steps.insert(0, self.cut());
            }
        }
        self.block(&mut code.body, None);
        self.worth = outer;
    }

    fn cut(&mut self) -> Step {
        Step::Cut(self.fresh.var(Name::new("slowly")))
    }

    fn speculates(&self, step: &Step) -> bool {
        let Step::Do { operation: Operation::Primitive(primitive, ..), operands, .. } = step else {
            return false;
        };
        !primitive.is_covered && self.guesses.shortcut(*primitive, operands).is_some()
    }

    fn is_worthwhile(&self, steps: &[Step]) -> bool {
        let (speculating, all) = self.count(steps);
        speculating * self.worth > all + 2
    }

    /// How many steps speculate before the first call on each path, and how many there are in all.
    fn count(&self, steps: &[Step]) -> (usize, usize) {
        let before_call = steps.iter().take_while(|step| !matches!(step, Step::Call { .. }));
        before_call.fold((0, 0), |(speculating, all), step| {
            let inner = step.child().map_or((0, 0), |child| self.count(&child.steps));
            (speculating + inner.0 + usize::from(self.speculates(step)), all + inner.1 + 1)
        })
    }

    /// `checkpoint` is the one that the start of the block can go back to.
    fn block(&mut self, block: &mut Block, mut checkpoint: Option<Label>) {
        let mut index = 0;
        while let Some(step) = block.steps.get(index) {
            if checkpoint.is_none()
                && self.speculates(step)
                && self.is_worthwhile(&block.steps[index..])
            {
                block.steps.insert(index, self.cut());
            }
            checkpoint = self.step(&mut block.steps[index], checkpoint);
            index += 1;
        }
        match &mut block.exit {
            Exit::Jump(label, _) => self.arrivals.entry(*label).or_default().push(checkpoint),
            Exit::Loop(inner, _) => self.code(inner),
            _ => {}
        }
    }

    /// Gives the checkpoint after the step.
    fn step(&mut self, step: &mut Step, checkpoint: Option<Label>) -> Option<Label> {
        match step {
            Step::Do { operation, .. } => checkpoint.filter(|_| operation.is_repeatable()),
            Step::Call { result: point, .. } | Step::Cut(point) => Some(*point),
            Step::Branch { then, .. } => {
                self.block(then, checkpoint);
                checkpoint
            }
            Step::Join { label, body, .. } => {
                self.block(body, checkpoint);
                let arrivals = self.arrivals.remove(label).unwrap_or_default();
                // What follows a call, a cut or a loop is a piece in any case.
                let is_piece = body.any(&|block| {
                    matches!(block.exit, Exit::Loop(..))
                        || block
                            .steps
                            .iter()
                            .any(|it| matches!(it, Step::Call { .. } | Step::Cut(_)))
                });
                if is_piece {
                    Some(*label)
                } else {
                    checkpoint.filter(|_| arrivals.iter().all(|it| *it == checkpoint))
                }
            }
            Step::Poll(_) | Step::Checkpoint(_) => checkpoint,
        }
    }
}
