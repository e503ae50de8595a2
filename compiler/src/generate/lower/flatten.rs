//! From nested expressions to steps on atoms. What branches or jumps is in `control`.

use cargo_scheme_expander::core::{Expr, Prim, Site, Statement, Var, Variable};
use cargo_scheme_runtime::primitives::Effect;
use cargo_scheme_runtime::value::Value;

use super::closures::as_procedure;
use super::control::Destination;
use super::{Global, Lowerer};
use crate::generate::ir::{Atom, Block, Call, Callee, Exit, Item, Operation, Step};

/// A block gets a cut after so many steps without a call.
const LONGEST_RUN: usize = 128;

/// The row to call for `callee`, if it is a primitive that takes so many arguments and makes no tail call.
pub(super) fn simple_primitive(callee: &Expr, count: usize) -> Option<Prim> {
    let Expr::Primitive(primitive) = callee else { return None };
    primitive.for_count(count).filter(|primitive| primitive.effect != Effect::Calls)
}

impl Lowerer<'_> {
    /// As [`simple_primitive`], but for those that may have to be resumed.
    pub(super) fn step_primitive(&self, callee: &Expr, count: usize) -> Option<Prim> {
        simple_primitive(callee, count).filter(|it| match it.effect {
            Effect::Transfers => !self.ports_call_back,
            effect => !effect.may_call(),
        })
    }

    /// The block of the steps that `lower` adds, and of the exit that it gives.
    pub(super) fn block(&mut self, lower: impl FnOnce(&mut Self) -> Exit) -> Block {
        let outer = std::mem::take(&mut self.scope.steps);
        let exit = lower(self);
        let mut block = Block { steps: std::mem::replace(&mut self.scope.steps, outer), exit };
        // If every path through a join raises, nothing comes after it.
        let is_final =
            |step: &Step| matches!(step, Step::Join { label, .. } if !self.reached.contains(label));
        if let Some(index) = block.steps.iter().position(is_final)
            && let Some(Step::Join { body, .. }) = block.steps.split_off(index).into_iter().next()
        {
            block.steps.extend(body.steps);
            block.exit = body.exit;
        }
        block
    }

    pub(super) fn push(&mut self, step: Step) {
        let steps = &self.scope.steps;
        let run =
            steps.iter().rev().take_while(|it| !matches!(it, Step::Call { .. } | Step::Cut(_)));
        if steps.len() >= LONGEST_RUN && run.count() >= LONGEST_RUN {
            let label = self.temporary("more");
            self.scope.steps.push(Step::Cut(label));
        }
        self.scope.steps.push(step);
    }

    /// Adds a step. Its result goes to `result`, or to a new variable.
    pub(super) fn perform(
        &mut self,
        result: Option<Var>,
        operation: Operation,
        operands: Vec<Atom>,
    ) -> Atom {
        let result = result.unwrap_or_else(|| self.temporary("t"));
        self.push(Step::plain(result, operation, operands));
        Atom::Var(result)
    }

    /// Where a variable is; for an assigned one, where its location is.
    pub(super) fn home(&self, var: Var) -> Atom {
        match self.known.get(&var) {
            Some(known) if known.context.is_empty() => Atom::Procedure(self.own(known.procedure)),
            _ => self.scope.homes.get(&var).copied().unwrap_or(Atom::Var(var)),
        }
    }

    pub(super) fn bind(&mut self, var: Var, value: Atom) {
        self.bound.insert(var);
        if self.census.is_assigned(Variable::Local(var)) {
            self.perform(Some(var), Operation::Location, vec![value]);
        } else if let Some(slot) = self.variable_slot(value) {
            self.perform(Some(var), Operation::ReadSlot(slot), Vec::new());
        } else if value != Atom::Var(var) {
            self.scope.homes.insert(var, value);
        }
    }

    /// The slot that `atom` reads, if it is that of a top-level variable. Such an atom is good only
    /// until the next call, in which a continuation may run the variable's definition again.
    fn variable_slot(&self, atom: Atom) -> Option<Item> {
        let Atom::Slot(slot) = atom else { return None };
        (slot.index < (self.linkage_of)(slot.unit).slots.len()).then_some(slot)
    }

    pub(super) fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Run(expr) => self.effect(expr),
            Statement::Let(var, value) => match value {
                _ if self.census.is_assigned(Variable::Local(*var)) => {
                    let value = self.value(value, None);
                    self.bind(*var, value);
                }
                Expr::Lambda(lambda) => self.procedures(&[(*var, lambda)]),
                _ => {
                    let value = self.value(value, Some(*var));
                    self.bind(*var, value);
                }
            },
            Statement::Letrec(bindings) => {
                self.procedures(&bindings.iter().filter_map(as_procedure).collect::<Vec<_>>())
            }
        }
    }

    pub(super) fn effect(&mut self, expr: &Expr) {
        let expr = self.past_checks(expr);
        if self.branches(expr) {
            self.join("done", Vec::new(), |this, label| {
                this.finish(expr, Destination::Effect(label))
            });
        } else {
            self.value(expr, None);
        }
    }

    /// Adds the steps that compute `exprs`, from left to right.
    pub(super) fn values<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Atom> {
        let mut atoms = Vec::new();
        // Which of them are yet to be read from their slots.
        let mut unread: Vec<(usize, Item)> = Vec::new();
        for expr in exprs {
            if !unread.is_empty() && expr.may_call() {
                for (index, slot) in unread.drain(..) {
                    atoms[index] = self.perform(None, Operation::ReadSlot(slot), Vec::new());
                }
            }
            let atom = self.value(expr, None);
            unread.extend(self.variable_slot(atom).map(|slot| (atoms.len(), slot)));
            atoms.push(atom);
        }
        atoms
    }

    /// Adds the steps that compute `expr`. If the value needs a variable, `result` is the one to use.
    pub(super) fn value(&mut self, expr: &Expr, result: Option<Var>) -> Atom {
        let expr = self.past_checks(expr);
        match expr {
            Expr::Constant(constant) => self.constant(constant),
            Expr::Primitive(primitive) => Atom::Primitive(*primitive),
            Expr::Reference(variable) => self.read(*variable, result),
            Expr::Assign(variable, value) => {
                let value = self.value(value, None);
                self.write(*variable, value);
                Atom::UNSPECIFIED
            }
            Expr::Lambda(lambda) => self.anonymous(lambda, result),
            _ if self.branches(expr) => {
                let result = result.unwrap_or_else(|| self.temporary("t"));
                self.join("done", vec![result], |this, label| {
                    this.finish(expr, Destination::Value(label))
                });
                Atom::Var(result)
            }
            Expr::Block(statements, last) => {
                statements.iter().for_each(|statement| self.statement(statement));
                self.value(last, result)
            }
            Expr::If(..) => unreachable!("it branches"),
            Expr::Call(callee, arguments, site) => {
                if let Some(primitive) = self.step_primitive(callee, arguments.len()) {
                    let operands = self.values(arguments);
                    return self.perform(result, Operation::primitive(primitive, *site), operands);
                }
                let call = self.call(callee, arguments, *site);
                let result = result.unwrap_or_else(|| self.temporary("t"));
                self.push(Step::Call { result, call });
                Atom::Var(result)
            }
        }
    }

    fn read(&mut self, variable: Variable, result: Option<Var>) -> Atom {
        match variable {
            Variable::Local(var) if self.census.is_assigned(variable) => {
                let result = result.unwrap_or_else(|| self.fresh.var(var.name));
                self.perform(Some(result), Operation::Contents, vec![self.home(var)])
            }
            Variable::Local(var) => self.home(var),
            Variable::Global(label) => {
                let item = |index| Item { unit: label.unit, index };
                match self.global(label) {
                    Global::Procedure(index) => Atom::Procedure(item(index)),
                    Global::Slot { index, is_assigned: false } => Atom::Slot(item(index)),
                    Global::Slot { index, .. } => {
                        self.perform(result, Operation::ReadSlot(item(index)), Vec::new())
                    }
                }
            }
        }
    }

    fn write(&mut self, variable: Variable, value: Atom) {
        match variable {
            Variable::Local(var) => {
                self.perform(None, Operation::Assign, vec![self.home(var), value])
            }
            Variable::Global(label) => {
                let (Global::Slot { index, .. } | Global::Procedure(index)) = self.global(label);
                self.perform(
                    None,
                    Operation::WriteSlot(Item { unit: label.unit, index }),
                    vec![value],
                )
            }
        };
    }

    /// Adds the steps that compute a call's operands. A known procedure's clause is chosen here.
    pub(super) fn call(&mut self, callee: &Expr, arguments: &[Expr], site: Option<Site>) -> Call {
        let primitive = match (callee, arguments.len()) {
            (Expr::Primitive(it), 2..) if it.name == "apply" => Some(Callee::Apply(0)),
            (Expr::Primitive(it), 2) if it.name == "%apply-values" => Some(Callee::ApplyValues),
            (Expr::Primitive(it), count) => it.for_count(count).map(Callee::Primitive),
            _ => None,
        };
        if let Some(callee) = primitive {
            return Call { callee, operands: self.values(arguments), site };
        }
        let known = match callee.variable().filter(|_| matches!(callee, Expr::Reference(_))) {
            Some(Variable::Local(var)) => self
                .known
                .get(&var)
                .map(|known| (self.unit, &self.procedures[known.procedure], &known.context[..])),
            Some(Variable::Global(label)) => match self.global(label) {
                Global::Procedure(index) => {
                    Some((label.unit, &(self.linkage_of)(label.unit).procedures[index], &[][..]))
                }
                Global::Slot { .. } => None,
            },
            None => None,
        };
        let direct = known.and_then(|(unit, procedure, context)| {
            let context: Vec<_> = context.iter().map(|&var| self.home(var)).collect();
            Some((unit, procedure.clause_for(arguments.len())?, context))
        });
        let Some((unit, clause, mut operands)) = direct else {
            let operands = self.values([callee].into_iter().chain(arguments));
            return Call { callee: Callee::Unknown, operands, site };
        };
        let mut arguments = self.values(arguments);
        if clause.has_rest {
            let rest = arguments.split_off(clause.required);
            arguments.push(
                match Prim::builtin("list").for_count(rest.len()).filter(|_| !rest.is_empty()) {
                    Some(list) => self.perform(None, Operation::primitive(list, None), rest),
                    None => Atom::Immediate(Value::NULL),
                },
            );
        }
        operands.extend(arguments);
        Call { callee: Callee::Known(Item { unit, index: clause.function }), operands, site }
    }
}
