//! Keeping LLVM from inlining large functions, which it would then optimise once for each copy.

use super::{Options, needed};
use crate::generate::ir::Module;

/// In steps.
const LARGEST_INLINED: usize = 30;

pub(super) fn keep_apart(module: &mut Module, _: &Options) {
    needed(&mut module.functions)
        .for_each(|it| it.stays_apart = it.code.body.size() > LARGEST_INLINED);
}
