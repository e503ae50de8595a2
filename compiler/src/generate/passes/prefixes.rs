//! Tail recursion modulo `cons`.
//!
//! Where all that a direct function does after calling itself is to `cons` onto the result, it adds the
//! element to a prefix instead, and jumps. The runtime's `Prefix` sees to it that no program can tell.

use cargo_scheme_expander::core::Site;

use super::Options;
use crate::generate::ir::{Atom, Block, Callee, Exit, Item, Module, Operation, Step};

pub(super) fn introduce(module: &mut Module, _: &Options) {
    for index in 0..module.functions.len() {
        let own = module.own(index);
        let function = &mut module.functions[index];
        // Another tail call would no longer be a jump, since the prefix has to be finished after it.
        let leaves = |block: &Block| matches!(block.exit, Exit::TailCall(_));
        if !function.is_needed
            || !function.code.is_direct
            || outside_checkpoints(&function.code.body, &leaves)
        {
            continue;
        }
        let (label, context) = (function.code.label, function.context.len());
        function.code.body.walk_mut(&mut |block| {
            let Some((item, arguments, site)) = recursion(block, own) else { return };
            block.steps.truncate(block.steps.len() - 3);
            block.steps.push(Step::plain(
                module.fresh.var(label.name),
                Operation::Extend,
                vec![item],
            ));
            block.exit = Exit::Jump(label, arguments[context..].into());
            function.prefix.get_or_insert(site);
        });
    }
}

fn outside_checkpoints(block: &Block, holds: &impl Fn(&Block) -> bool) -> bool {
    let steps = block.steps.iter().filter(|step| !matches!(step, Step::Checkpoint(_)));
    let inner = if let Exit::Loop(inner, _) = &block.exit { Some(&inner.body) } else { None };
    holds(block)
        || steps.filter_map(Step::child).chain(inner).any(|it| outside_checkpoints(it, holds))
}

/// If the block ends in `(cons item (own argument …))`: the item, the arguments and the call's site.
fn recursion(block: &Block, own: Item) -> Option<(Atom, Vec<Atom>, Option<Site>)> {
    let [
        ..,
        Step::Do {
            result: rest,
            operation: Operation::Call(callee, site),
            operands: arguments,
            ..
        },
        Step::Checkpoint(_),
        Step::Do { result, operation: Operation::Primitive(primitive, ..), operands, .. },
    ] = &block.steps[..]
    else {
        return None;
    };
    let fits = *callee == Callee::Known(own)
        && primitive.name == "cons"
        && operands[1] == Atom::Var(*rest)
        && operands[0] != operands[1]
        && block.exit == Exit::Return(Atom::Var(*result));
    fits.then(|| (operands[0], arguments.clone(), *site))
}
