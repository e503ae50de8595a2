//! Calls, and the passing of arguments.

use std::ops::Range;
use std::rc::Rc;

use cargo_scheme_runtime::machine::{Root, SiteId};
use cargo_scheme_runtime::value::Value;

use super::branches::Jumps;
use super::primitives::open_coded;
use super::usage::Binder;
use super::{Compiler, Home, Sink};
use crate::core::{Clause, Expr, Site, Variable};
use crate::interpret::instruction::{
    Call, Captured, Global, Instruction, Place, Register, TailCall,
};

/// How many expressions to look at, for one question about the operands still to come.
const LOOKAHEAD: usize = 32;

/// A callee that the instruction of its call can read.
enum Callee {
    Register(Register),
    Captured(Captured),
    Global(Root),
    Immediate(Value),
}

impl Compiler<'_> {
    pub(super) fn call(
        &mut self,
        callee: &Expr,
        arguments: &[Expr],
        site: Option<Site>,
        sink: Sink,
        top: Register,
    ) {
        if let Some(primitive) = open_coded(callee, arguments) {
            self.primitive(primitive, arguments, site, sink, top);
        } else if let Some(leaf) = self.instances.leaves.get(callee, arguments.len()) {
            self.inline(Rc::clone(leaf), arguments, site, top, |this, body, top| {
                this.expression(body, sink, top)
            });
        } else if let Expr::Reference(Variable::Local(var)) = callee
            && self.usage.is_label(*var)
        {
            self.go_to(*var, arguments, top);
        } else if let Some(binder) = Binder::of(callee, arguments) {
            self.binder(binder, site, sink, top);
        } else if sink == Sink::Return {
            self.tail_call(callee, arguments, site, top);
        } else {
            self.returning_call(callee, arguments, site, top);
            self.give(top, sink);
        }
    }

    /// As [`Compiler::test`], if this call can decide a jump itself. Gives whether it can.
    pub(super) fn test_call(
        &mut self,
        callee: &Expr,
        arguments: &[Expr],
        site: Option<Site>,
        when: bool,
        jumps: &mut Jumps,
        top: Register,
    ) -> bool {
        if let Some(leaf) = self.instances.leaves.get(callee, arguments.len()) {
            self.inline(Rc::clone(leaf), arguments, site, top, |this, body, top| {
                this.test(body, when, jumps, top)
            });
            return true;
        }
        open_coded(callee, arguments)
            .is_some_and(|it| self.test_primitive(it, arguments, site, when, jumps, top))
    }

    pub(super) fn site(&mut self, site: Option<Site>) -> SiteId {
        let Some(site) = site else { return self.leaf_site };
        let site = Site { span: self.instances.paths.locate(site.span), ..site };
        self.instances.cx.add_site(site.into())
    }

    fn inline(
        &mut self,
        leaf: Rc<Clause>,
        arguments: &[Expr],
        site: Option<Site>,
        mut top: Register,
        emit: impl FnOnce(&mut Self, &Expr, Register),
    ) {
        let homes = leaf.required.iter().zip(arguments).map(|(&var, argument)| {
            let place = Place::Register(self.operand(argument, &mut top));
            (var, Home { place, is_enclosed: false })
        });
        // Its variables may be of another unit, and so have the numbers of ours.
        let homes = homes.collect();
        let own = std::mem::replace(&mut self.homes, homes);
        self.leaf_site = self.site(site);
        emit(self, &leaf.body, top);
        (self.homes, self.leaf_site) = (own, SiteId::NONE);
    }

    fn binder(&mut self, binder: Binder, site: Option<Site>, sink: Sink, top: Register) {
        let clause = match binder {
            Binder::Arguments(clause, arguments) => {
                self.push_all(arguments, top);
                clause
            }
            Binder::Values(clause, values) => {
                self.push(values, top);
                let (site, count) = (self.site(site), clause.required.len() as u32);
                self.emit_at(site, Instruction::Spread { first: top, count });
                clause
            }
        };
        self.body(clause, sink, top);
    }

    pub(super) fn push_all(&mut self, exprs: &[Expr], top: Register) {
        exprs.iter().zip(top..).for_each(|(expr, top)| self.push(expr, top));
    }

    /// Leaves its result in `base`.
    fn returning_call(
        &mut self,
        callee: &Expr,
        arguments: &[Expr],
        site: Option<Site>,
        base: Register,
    ) {
        let callee = self.late_callee(callee, arguments).unwrap_or_else(|| {
            self.push(callee, base);
            Callee::Register(base)
        });
        self.push_all(arguments, base + 1);
        let (site, count) = (self.site(site), arguments.len() as u32);
        let instruction = match callee {
            Callee::Register(callee) => Instruction::Call(Call { callee, base, count }),
            Callee::Captured(callee) => Instruction::CallCaptured(Call { callee, base, count }),
            Callee::Global(callee) => Instruction::CallGlobal(Call { callee, base, count }),
            Callee::Immediate(callee) => Instruction::CallImmediate(Call { callee, base, count }),
        };
        self.emit_at(site, instruction);
    }

    fn tail_call(&mut self, callee: &Expr, arguments: &[Expr], site: Option<Site>, top: Register) {
        let (site, count) = (self.site(site), arguments.len() as u32);
        let first = self.function.clauses.first();
        let is_first_clause =
            first.is_some_and(|it| !it.has_rest && it.required == arguments.len());
        let late = match self.late_callee(callee, arguments) {
            // It calls itself, with what its first clause takes.
            Some(Callee::Register(0)) if is_first_clause => {
                Some(Instruction::Repeat { target: 0, live: 1 + count })
            }
            Some(Callee::Register(callee)) if callee == 0 || callee > count => {
                Some(Instruction::TailCall(TailCall { callee, count, site }))
            }
            Some(Callee::Captured(callee)) => {
                Some(Instruction::TailCallCaptured(TailCall { callee, count, site }))
            }
            Some(Callee::Global(callee)) => {
                Some(Instruction::TailCallGlobal(TailCall { callee, count, site }))
            }
            _ => None,
        };
        self.pass(late.is_none().then_some(callee), arguments, 1, top);
        self.emit(late.unwrap_or(Instruction::TailCall(TailCall { callee: 0, count, site })));
    }

    /// The callee, if it may be read after its arguments: they neither assign it nor save a frame,
    /// which would take in the register that is kept for it.
    fn late_callee(&mut self, callee: &Expr, arguments: &[Expr]) -> Option<Callee> {
        if !self.are_plain(arguments, None) {
            return None;
        }
        Some(match callee {
            Expr::Primitive(primitive) => Callee::Immediate(primitive.procedure.value()),
            Expr::Reference(Variable::Global(label)) => match self.instances.global(*label) {
                Global::Interpreted(root) => Callee::Global(root),
                Global::Procedure(value) => Callee::Immediate(value),
                Global::Slot(_) | Global::Located(_) => return None,
            },
            _ => match self.place(callee)? {
                Place::Register(register) => Callee::Register(register),
                Place::Captured(index) => Callee::Captured(Captured(index)),
            },
        })
    }

    /// Evaluates `arguments` into the registers from `base` on, which may still hold variables that
    /// they use. `callee` is evaluated first, and goes to register 0.
    pub(super) fn pass(
        &mut self,
        callee: Option<&Expr>,
        arguments: &[Expr],
        base: Register,
        mut top: Register,
    ) {
        let parameters: Range<Register> = base..base + arguments.len() as Register;
        // These are made last and in order. None overwrites the source of a later one, since each
        // source is above its destination or is no parameter at all.
        let mut moves = Vec::new();
        if let Some(callee) = callee {
            self.push(callee, top);
            moves.push((0, top));
            top += 1;
        }
        let variables = top - Register::from(callee.is_some());
        for (index, (argument, to)) in arguments.iter().zip(parameters.clone()).enumerate() {
            match self.place(argument) {
                Some(Place::Register(from)) if from == to => {}
                _ if to < variables && self.are_plain(&arguments[index + 1..], Some(to)) => {
                    self.expression(argument, Sink::Register(to), top)
                }
                Some(Place::Register(from))
                    if to < variables && from != 0 && !parameters.contains(&from) =>
                {
                    moves.push((to, from))
                }
                _ => {
                    self.push(argument, top);
                    moves.push((to, top));
                    top += 1;
                }
            }
        }
        moves.into_iter().for_each(|(to, from)| self.copy(to, from));
    }

    /// Whether it is plain to see that `exprs` call no procedure, assign no variable, and do not
    /// read the register `avoided`.
    fn are_plain(&self, exprs: &[Expr], avoided: Option<Register>) -> bool {
        let mut budget = LOOKAHEAD;
        exprs.iter().all(|expr| self.is_plain(expr, avoided, &mut budget))
    }

    fn is_plain(&self, expr: &Expr, avoided: Option<Register>, budget: &mut usize) -> bool {
        let Some(left) = budget.checked_sub(1) else { return false };
        *budget = left;
        match expr {
            Expr::Reference(Variable::Local(var)) => avoided.is_none_or(|avoided| {
                self.homes.get(var).is_none_or(|home| home.place != Place::Register(avoided))
            }),
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Reference(_) => true,
            Expr::Lambda(_) => avoided.is_none(),
            Expr::If(test, then, otherwise) => {
                [test, then, otherwise].iter().all(|part| self.is_plain(part, avoided, budget))
            }
            Expr::Call(callee, arguments, _) => {
                (open_coded(callee, arguments).is_some()
                    || self.instances.leaves.get(callee, arguments.len()).is_some())
                    && arguments.iter().all(|argument| self.is_plain(argument, avoided, budget))
            }
            Expr::Assign(..) | Expr::Block(..) => false,
        }
    }
}
