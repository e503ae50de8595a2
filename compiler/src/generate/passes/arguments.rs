//! Deciding how each call passes its arguments.
//!
//! LLVM makes a tail call a jump only if its arguments fit in registers. So the others go in the `Cx`,
//! each at its position among the Scheme arguments, where a procedure's general entry finds them too.

use cargo_scheme_runtime::syntax::Name;

use super::{Options, needed};
use crate::generate::ir::{
    Atom, Callee, ENTRY_ARGUMENTS, Exit, Function, Item, Kind, Module, Operation,
    REGISTER_ARGUMENTS, Step,
};
use crate::generate::optimise::Fresh;

pub(super) fn assign(module: &mut Module, _: &Options) {
    // For each clause, how many of its operands come before the one at position 0.
    let context = |it: &Function| (it.kind == Kind::Clause).then_some(it.context.len());
    let contexts = Vec::from_iter(module.functions.iter().map(context));
    let (unit, fresh) = (module.unit, &mut module.fresh);
    let context_of = |item: Item| if item.unit == unit { contexts[item.index] } else { Some(0) };
    for function in needed(&mut module.functions) {
        receive(function, fresh);
        let mut sender = Sender {
            context_of: &context_of,
            is_direct: function.code.is_direct,
            fresh,
            steps: Vec::new(),
        };
        function.code.body.walk_mut(&mut |block| {
            for mut step in std::mem::take(&mut block.steps) {
                if let Step::Do { operation: Operation::Call(callee, _), operands, .. } = &mut step
                {
                    sender.send(callee, operands);
                }
                sender.steps.push(step);
            }
            if let Exit::TailCall(call) | Exit::Then(call, _) = &mut block.exit {
                sender.send(&mut call.callee, &mut call.operands);
            }
            block.steps = std::mem::take(&mut sender.steps);
        });
    }
}

fn receive(function: &mut Function, fresh: &mut Fresh) {
    if function.kind != Kind::Clause || function.parameters().count() <= REGISTER_ARGUMENTS {
        return;
    }
    if function.code.body.jumps_to(function.code.label) {
        function.enclose_loop(fresh);
    }
    let first = REGISTER_ARGUMENTS - function.context.len();
    let others = function.code.parameters.split_off(first).into_iter().zip(first..);
    let read = |(var, position)| Step::plain(var, Operation::Argument(position), Vec::new());
    function.code.body.steps.splice(..0, others.map(read));
}

struct Sender<'a> {
    context_of: &'a dyn Fn(Item) -> Option<usize>,
    is_direct: bool,
    fresh: &'a mut Fresh,
    /// The block under way.
    steps: Vec<Step>,
}

impl Sender<'_> {
    fn send(&mut self, callee: &mut Callee, operands: &mut Vec<Atom>) {
        let count = operands.len();
        match *callee {
            Callee::Known(item) if count > REGISTER_ARGUMENTS => {
                if let Some(context) = (self.context_of)(item) {
                    self.pass(operands.drain(REGISTER_ARGUMENTS..), REGISTER_ARGUMENTS - context);
                }
            }
            Callee::Unknown if !self.is_direct => *callee = Callee::Indirect,
            Callee::Unknown if count > 1 + ENTRY_ARGUMENTS => {
                self.pass(operands.drain(1 + ENTRY_ARGUMENTS..), ENTRY_ARGUMENTS);
                *callee = Callee::Passed(count - 1);
            }
            Callee::Apply(_) => {
                self.pass(operands.drain(1..count - 1), 0);
                *callee = Callee::Apply(count - 2);
            }
            _ => {}
        }
    }

    fn pass(&mut self, arguments: impl Iterator<Item = Atom>, first: usize) {
        for (argument, position) in arguments.zip(first..) {
            let ignored = self.fresh.var(Name::new("t"));
            self.steps.push(Step::plain(ignored, Operation::Pass(position), vec![argument]));
        }
    }
}
