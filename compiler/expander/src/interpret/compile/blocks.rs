//! Blocks: their variables, their procedures, and the labels that loops become.

use super::branches::Jumps;
use super::usage::{fixed_clause, groups};
use super::{Compiler, Sink};
use crate::core::{Clause, Expr, Statement, Var, Variable};
use crate::interpret::instruction::{Address, Instruction, Place, Register};

/// A procedure that is jumped to. Its code comes after that of its block.
pub(super) struct Label {
    /// The register of its first parameter.
    base: Register,
    start: Option<Address>,
    jumps: Jumps,
}

impl Compiler<'_> {
    pub(super) fn block(
        &mut self,
        statements: &[Statement],
        result: &Expr,
        sink: Sink,
        mut top: Register,
    ) {
        let mut labels = Vec::new();
        for statement in statements {
            match statement {
                Statement::Run(expr) => self.expression(expr, Sink::Discard, top),
                Statement::Let(var, value) if self.usage.is_label(*var) => {
                    labels.extend(fixed_clause(value).map(|clause| (*var, clause)))
                }
                Statement::Let(var, value) => self.define(*var, value, &mut top),
                Statement::Letrec(bindings) => {
                    let own = bindings.iter().filter(|(var, _)| self.usage.is_label(*var));
                    labels.extend(own.filter_map(|(var, it)| Some((*var, fixed_clause(it)?))));
                    self.letrec(bindings, &mut top);
                }
            }
        }
        for &(var, _) in &labels {
            self.labels.insert(var, Label { base: top, start: None, jumps: Jumps::new() });
        }
        self.expression(result, sink, top);

        // A label is called only by itself and by later ones, so only a loop jumps backwards.
        let mut to_end = Jumps::new();
        for (var, clause) in labels.into_iter().rev() {
            self.jump(&mut to_end);
            let jumps = std::mem::take(&mut self.label(var).jumps);
            self.land(jumps);
            self.landing = self.here();
            self.label(var).start = Some(self.landing);
            self.body(clause, sink, top);
        }
        self.land(to_end);
    }

    /// Emits the body of a procedure that has its arguments in the registers from `base` on.
    pub(super) fn body(&mut self, clause: &Clause, sink: Sink, base: Register) {
        let top = self.bind_all(clause.required.iter(), base);
        self.expression(&clause.body, sink, top);
    }

    pub(super) fn go_to(&mut self, var: Var, arguments: &[Expr], top: Register) {
        let &mut Label { base, start, .. } = self.label(var);
        self.pass(None, arguments, base, top);
        if let Some(target) = start {
            let live = base + arguments.len() as Register;
            return self.emit(Instruction::Repeat { target, live });
        }
        let mut jumps = std::mem::take(&mut self.label(var).jumps);
        self.jump(&mut jumps);
        self.label(var).jumps = jumps;
    }

    fn label(&mut self, var: Var) -> &mut Label {
        self.labels.get_mut(&var).expect("a label is used only in its block")
    }

    fn define(&mut self, var: Var, value: &Expr, top: &mut Register) {
        self.push(value, *top);
        self.bind(var, *top);
        *top += 1;
    }

    fn letrec(&mut self, bindings: &[(Var, Expr)], top: &mut Register) {
        let usage = self.usage;
        for (var, _) in bindings.iter().filter(|(var, _)| usage.is_enclosed(*var)) {
            self.define(*var, &Expr::UNSPECIFIED, top);
        }
        for group in groups(bindings) {
            self.tie(group, top);
            for (var, value) in group {
                if usage.is_enclosed(*var) {
                    self.assign(Variable::Local(*var), value, *top);
                } else if !matches!(value, Expr::Lambda(_)) {
                    self.define(*var, value, top);
                }
            }
        }
    }

    /// Makes the closures of those procedures of `group` that live in registers.
    fn tie(&mut self, group: &[(Var, Expr)], top: &mut Register) {
        let usage = self.usage;
        let procedures = group.iter().filter_map(|(var, value)| match value {
            Expr::Lambda(lambda) if !usage.is_enclosed(*var) && !usage.is_label(*var) => {
                Some((var, lambda))
            }
            _ => None,
        });
        let first = *top;
        *top = self.bind_all(procedures.clone().map(|(var, _)| var), first);
        self.claim(*top);
        let mut knots = Vec::new();
        for ((var, lambda), closure) in procedures.zip(first..) {
            let mut instruction = self.closure(lambda, Some(*var), closure);
            if let Instruction::Close { captured, .. } = &mut instruction {
                for (place, index) in captured.iter_mut().zip(1..) {
                    if let Place::Register(value) = *place
                        && value > closure
                    {
                        // That one is yet to be made, so anything valid stands in for it.
                        *place = Place::Register(0);
                        knots.push(Instruction::Tie { closure, index, value });
                    }
                }
            }
            self.emit(instruction);
        }
        knots.into_iter().for_each(|knot| self.emit(knot));
    }
}
