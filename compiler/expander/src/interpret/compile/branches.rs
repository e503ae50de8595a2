//! Conditionals. A test is compiled to jumps, so that most never make a boolean.

use cargo_scheme_runtime::value::Value;

use super::{Compiler, Sink};
use crate::core::{Constant, Expr};
use crate::interpret::instruction::{Address, Instruction, Register, Test};

/// The addresses of jumps that wait for one target.
pub(super) type Jumps = Vec<Address>;

impl Compiler<'_> {
    /// Emits a jump, unless no code comes to this point.
    pub(super) fn jump(&mut self, jumps: &mut Jumps) {
        use Instruction::*;
        let has_left = matches!(
            self.previous(),
            Some(Jump(_) | Repeat { .. } | Return(_) | ReturnImmediate(_))
                | Some(TailCall(_) | TailCallCaptured(_) | TailCallGlobal(_))
        );
        if !has_left {
            jumps.push(self.here());
            self.emit(Jump(0));
        }
    }

    /// Makes `jumps` go to the next instruction.
    pub(super) fn land(&mut self, mut jumps: Jumps) {
        if jumps.is_empty() {
            return;
        } else if let Some(Instruction::Jump(_)) = self.previous()
            && jumps.last() == Some(&(self.here() - 1))
        {
            jumps.pop();
            self.function.code.pop();
            self.function.sites.pop();
        }
        self.landing = self.here();
        for jump in jumps {
            *self.function.code[jump as usize].target().expect("this is a jump") = self.landing;
        }
    }

    pub(super) fn branch(
        &mut self,
        test: &Expr,
        then: &Expr,
        otherwise: &Expr,
        sink: Sink,
        top: Register,
    ) {
        let is_idle = |expr| sink == Sink::Discard && matches!(expr, &Expr::Constant(_));
        let (when, first, second) =
            if is_idle(then) { (true, otherwise, then) } else { (false, then, otherwise) };
        let (mut to_second, mut to_end) = (Jumps::new(), Jumps::new());
        self.test(test, when, &mut to_second, top);
        self.expression(first, sink, top);
        if !is_idle(second) {
            self.jump(&mut to_end);
        }
        self.land(to_second);
        self.expression(second, sink, top);
        self.land(to_end);
    }

    /// Jumps if the truth of `expr` is `when`, and otherwise goes on.
    pub(super) fn test(&mut self, expr: &Expr, when: bool, jumps: &mut Jumps, mut top: Register) {
        self.claim(top);
        if let Expr::Block(statements, result) = expr
            && let Some([first, second]) = self.usage.disjunction(statements, result)
        {
            return self.test_branch(first, [&Expr::TRUE, second], when, jumps, top);
        }
        match expr {
            _ if truth(expr) == Some(when) => self.jump(jumps),
            Expr::Constant(_) => {}
            Expr::If(test, then, otherwise) => {
                self.test_branch(test, [then, otherwise], when, jumps, top)
            }
            Expr::Call(callee, arguments, site)
                if self.test_call(callee, arguments, *site, when, jumps, top) => {}
            _ => {
                let a = self.operand(expr, &mut top);
                jumps.push(self.here());
                self.emit(Instruction::IfTrue(Test { when, target: 0, a, b: () }));
            }
        }
    }

    fn test_branch(
        &mut self,
        test: &Expr,
        [then, otherwise]: [&Expr; 2],
        when: bool,
        jumps: &mut Jumps,
        top: Register,
    ) {
        let mut onward = Jumps::new();
        // Where an arm is a constant, as in `and` and `or`, the test goes straight to its target.
        let shortcut = match (truth(then), truth(otherwise)) {
            (Some(known), _) => Some((true, known, otherwise)),
            (_, Some(known)) => Some((false, known, then)),
            _ => None,
        };
        if let Some((side, known, other)) = shortcut {
            self.test(test, side, if known == when { jumps } else { &mut onward }, top);
            self.test(other, when, jumps, top);
        } else {
            let mut to_otherwise = Jumps::new();
            self.test(test, false, &mut to_otherwise, top);
            self.test(then, when, jumps, top);
            self.jump(&mut onward);
            self.land(to_otherwise);
            self.test(otherwise, when, jumps, top);
        }
        self.land(onward);
    }
}

fn truth(expr: &Expr) -> Option<bool> {
    match expr {
        Expr::Constant(Constant::Immediate(Value::FALSE)) => Some(false),
        Expr::Constant(_) => Some(true),
        _ => None,
    }
}
