//! Letting pieces that are alike be one function. Many do no more than `cons`, or return a constant.

use cargo_scheme_expander::core::Var;
use rustc_hash::FxHashMap;

use super::{Options, reachability};
use crate::generate::ir::{Atom, Call, Callee, Exit, Loop, Module};

/// Larger pieces have sites of their own, and so no twin.
const LARGEST: usize = 16;

pub(super) fn share(module: &mut Module, options: &Options) {
    reachability::mark(module, options);
    let mut twins = Vec::from_iter(0..module.functions.len());
    let mut seen = FxHashMap::default();
    // A piece mostly refers to later ones, which must be merged before it is compared.
    for index in (0..module.functions.len()).rev() {
        redirect(module, index, &twins);
        let function = &module.functions[index];
        if function.is_needed && function.is_cold() && function.code.body.size() <= LARGEST {
            twins[index] =
                *seen.entry((function.kind, renumbered(&function.code))).or_insert(index);
            let owner = function.owner;
            let twin = &mut module.functions[twins[index]];
            twin.is_shared |= twin.owner != owner;
        }
    }
    (0..module.functions.len()).for_each(|index| redirect(module, index, &twins));
    reachability::mark(module, options);
}

fn redirect(module: &mut Module, index: usize, twins: &[usize]) {
    module.functions[index].code.body.walk_mut(&mut |block| match &mut block.exit {
        Exit::Unwind(frame) | Exit::Then(_, frame) => frame.resume = twins[frame.resume],
        Exit::TailCall(Call { callee: Callee::Known(item), .. }) if item.unit == module.unit => {
            item.index = twins[item.index]
        }
        _ => {}
    });
}

/// A copy whose variables are numbered in the order of their binding.
fn renumbered(code: &Loop) -> Loop {
    let (mut code, mut numbers) = (code.clone(), FxHashMap::default());
    let mut renumber = |var: &mut Var| {
        let next = numbers.len() as u32;
        var.id = *numbers.entry(var.id).or_insert(next);
    };
    code.parameters.iter_mut().chain([&mut code.label]).for_each(&mut renumber);
    code.body.for_each_binding(&mut renumber);
    code.body.for_each_operand_mut(|atom| {
        if let Atom::Var(var) | Atom::Captured(var, _) = atom {
            renumber(var);
        }
    });
    code.body.walk_mut(&mut |block| {
        if let Exit::Jump(label, _) = &mut block.exit {
            renumber(label);
        }
    });
    code
}
