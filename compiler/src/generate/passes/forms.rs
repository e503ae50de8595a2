//! Choosing the code that gets a direct form, and bounding how deep the rest nests.
//!
//! rustc is worse than linear in the size of a function, and its stack ends at some 700 blocks, one
//! inside another. So large or deep code is only ever split, and it gets cuts on the way down.

use cargo_scheme_runtime::syntax::Name;

use super::Options;
use crate::generate::ir::{Block, Exit, Loop, Module, Step};
use crate::generate::mode::Mode;
use crate::generate::optimise::Fresh;

/// In steps.
const LARGEST_DIRECT: usize = 3000;
/// In blocks.
const DEEPEST: usize = 64;

pub(super) fn choose(module: &mut Module, options: &Options) {
    let top_level = module.procedures[module.body].clauses[0].function;
    let mut chooser =
        Chooser { is_optimised: options.mode == Mode::Optimised, fresh: &mut module.fresh };
    for (index, function) in module.functions.iter_mut().enumerate().filter(|it| it.1.is_needed) {
        chooser.code(&mut function.code);
        // It runs once, so only its loops are worth rustc's time.
        function.code.is_direct &= index != top_level;
    }
}

struct Chooser<'a> {
    is_optimised: bool,
    fresh: &'a mut Fresh,
}

impl Chooser<'_> {
    fn code(&mut self, code: &mut Loop) {
        code.is_direct =
            self.is_optimised && code.body.size() <= LARGEST_DIRECT && code.body.depth() < DEEPEST;
        self.block(&mut code.body, 0);
    }

    /// `depth` counts from the last cut.
    fn block(&mut self, block: &mut Block, mut depth: usize) {
        if depth >= DEEPEST && block.children().next().is_some() {
            block.steps.insert(0, Step::Cut(self.fresh.var(Name::new("deeper"))));
            depth = 0;
        }
        block.steps.iter_mut().filter_map(Step::child_mut).for_each(|it| self.block(it, depth + 1));
        if let Exit::Loop(inner, _) = &mut block.exit {
            self.code(inner);
        }
    }
}
