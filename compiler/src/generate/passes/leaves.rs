//! Finding the functions that can only return or fail.
//!
//! A *leaf* has no loop, and calls only other leaves. It needs no poll, and so is never suspended;
//! a call to one needs no piece to resume it, and no poll before it.

use super::{Options, needed};
use crate::generate::ir::{Block, Call, Callee, Exit, Module, Operation, Step};

/// The most steps that a leaf may run, with those of its callees, since no poll comes between them.
const LONGEST: usize = 1000;

#[derive(Clone, Copy)]
enum Verdict {
    Unknown,
    /// With the number of its steps.
    Leaf(usize),
    Other,
}

pub(super) fn find(module: &mut Module, _: &Options) {
    let mut verdicts = vec![Verdict::Unknown; module.functions.len()];
    module.needed().for_each(|(index, _)| _ = length(module, index, &mut verdicts));
    let unit = module.unit;
    let is_leaf = |callee: Callee| matches!(callee, Callee::Known(it) if it.unit == unit && matches!(verdicts[it.index], Verdict::Leaf(_)));
    for function in needed(&mut module.functions) {
        function.code.body.walk_mut(&mut |block| {
            for step in &mut block.steps {
                if let Step::Call { result, call: Call { callee, operands, site } } = step
                    && is_leaf(*callee)
                {
                    *step = Step::plain(
                        *result,
                        Operation::Call(*callee, *site),
                        std::mem::take(operands),
                    );
                }
            }
        });
    }
    let leaves = module.functions.iter_mut().zip(verdicts);
    leaves.for_each(|(function, verdict)| function.is_leaf = matches!(verdict, Verdict::Leaf(_)));
}

/// The most steps that the function may run, if it is a leaf.
fn length(module: &Module, index: usize, verdicts: &mut [Verdict]) -> Option<usize> {
    match std::mem::replace(&mut verdicts[index], Verdict::Other) {
        Verdict::Other => None,
        Verdict::Leaf(length) => Some(length),
        // While its callees are looked at, it counts as no leaf, which is right if they lead back to it.
        Verdict::Unknown => {
            let code = &module.functions[index].code;
            let loops = |block: &Block| matches!(block.exit, Exit::Loop(..));
            let mut total = (!code.body.any(&loops) && !code.body.jumps_to(code.label))
                .then(|| code.body.size());
            code.body.walk(&mut |block| {
                for callee in block.callees() {
                    total = total.and_then(|total| match callee {
                        Callee::Known(it) if it.unit == module.unit => {
                            Some(total + length(module, it.index, verdicts)?)
                        }
                        _ => None,
                    });
                }
            });
            total.filter(|&total| total <= LONGEST)
        }
    }
    .inspect(|&length| verdicts[index] = Verdict::Leaf(length))
}
