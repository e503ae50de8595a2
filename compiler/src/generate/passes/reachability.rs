//! Finding the functions and procedures that are needed. No other is worked on, or written.

use super::Options;
use crate::generate::ir::{Atom, Block, Callee, Exit, Module, Operation, Step};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(crate) enum Wanted {
    Function(usize),
    /// As a value.
    Procedure(usize),
}

pub(super) fn mark(module: &mut Module, options: &Options) {
    module.functions.iter_mut().for_each(|function| function.is_needed = false);
    module.procedures.iter_mut().for_each(|procedure| procedure.is_needed = false);
    let mut pending = [options.roots, &[Wanted::Procedure(module.body)]].concat();
    while let Some(wanted) = pending.pop() {
        match wanted {
            Wanted::Procedure(index) => {
                let procedure = &mut module.procedures[index];
                procedure.is_needed = true;
                pending.extend(procedure.clauses.iter().map(|it| Wanted::Function(it.function)));
            }
            Wanted::Function(index) if module.functions[index].is_needed => {}
            Wanted::Function(index) => {
                module.functions[index].is_needed = true;
                references(module, &module.functions[index].code.body, &mut pending);
            }
        }
    }
}

fn references(module: &Module, body: &Block, found: &mut Vec<Wanted>) {
    body.for_each_operand(|atom| match *atom {
        Atom::Procedure(item) if item.unit == module.unit => {
            found.push(Wanted::Procedure(item.index))
        }
        _ => {}
    });
    body.walk(&mut |block| {
        found.extend(block.callees().filter_map(|callee| match callee {
            Callee::Known(item) if item.unit == module.unit => Some(Wanted::Function(item.index)),
            _ => None,
        }));
        found.extend(block.steps.iter().filter_map(|step| match step {
            Step::Do { operation: Operation::Closure(code), .. } => code.map(Wanted::Procedure),
            _ => None,
        }));
        match &block.exit {
            Exit::Unwind(frame) | Exit::Then(_, frame) => {
                found.push(Wanted::Function(frame.resume))
            }
            Exit::Suspend(function, _) => found.push(Wanted::Function(*function)),
            _ => {}
        }
    });
}
