//! Lowering what branches and jumps: `if`, labels, loops and tail calls.

use cargo_scheme_expander::core::{Clause, Constant, Expr, Statement, Var, Variable};
use cargo_scheme_runtime::primitives::{Effect, Returns};

use super::flatten::simple_primitive;
use super::{Lowerer, loops};
use crate::generate::ir::{Atom, Call, Callee, Condition, Entry, Exit, Label, Loop, Step, Test};
use crate::generate::optimise::size_up_to;

/// Where an expression's value goes.
#[derive(Clone, Copy)]
pub(super) enum Destination {
    Return,
    Value(Label),
    /// The label takes no value.
    Effect(Label),
}

impl Lowerer<'_> {
    /// Whether `expr` has more than one way out.
    pub(super) fn branches(&self, expr: &Expr) -> bool {
        match expr {
            Expr::If(..) => true,
            Expr::Block(statements, result) => {
                statements.iter().any(|it| self.as_label(it).is_some()) || self.branches(result)
            }
            _ => self.as_escape(expr).is_some() || self.as_escape_scope(expr).is_some(),
        }
    }

    /// The value and where it goes, if `expr` calls a continuation that only escapes.
    fn as_escape<'e>(&self, expr: &'e Expr) -> Option<(&'e Expr, Destination)> {
        let Expr::Call(callee, arguments, _) = expr else { return None };
        let Expr::Reference(Variable::Local(var)) = **callee else { return None };
        Some((arguments.first()?, *self.escapes.get(&var)?))
    }

    /// The variable and its scope, if `expr` captures such a continuation.
    fn as_escape_scope<'e>(&self, expr: &'e Expr) -> Option<(Var, &'e Expr)> {
        loops::capture(expr).filter(|(var, _)| self.labels.contains(var))
    }

    fn as_label<'e>(&self, statement: &'e Statement) -> Option<(Var, &'e Clause)> {
        loops::candidate(statement).filter(|(var, _)| self.labels.contains(var))
    }

    /// Adds a join, whose body `lower` makes.
    pub(super) fn join(
        &mut self,
        name: &str,
        parameters: Vec<Var>,
        lower: impl FnOnce(&mut Self, Label) -> Exit,
    ) {
        let label = self.temporary(name);
        let body = self.block(|this| lower(this, label));
        self.push(Step::Join { label, parameters, body });
    }

    fn jump(&mut self, label: Label, arguments: Vec<Atom>) -> Exit {
        self.reached.insert(label);
        Exit::Jump(label, arguments)
    }

    /// Adds the steps of `expr`, and gives the exit that takes its value to `destination`.
    pub(super) fn finish(&mut self, expr: &Expr, destination: Destination) -> Exit {
        if let Some((var, body)) = self.as_escape_scope(expr) {
            self.escapes.insert(var, destination);
            return self.finish(body, destination);
        } else if let Some((value, destination)) = self.as_escape(expr) {
            let value = self.value(value, None);
            return self.deliver(value, destination);
        }
        match expr {
            Expr::If(test, then, otherwise) => {
                return self.branch(test, then, otherwise, destination);
            }
            Expr::Block(statements, result) => {
                return self.finish_block(statements, result, destination);
            }
            Expr::Call(callee, arguments, site) => {
                match self.step_primitive(callee, arguments.len()) {
                    Some(primitive) if primitive.effect == Effect::Raises => {
                        return Exit::Raise(primitive, self.values(arguments), *site);
                    }
                    Some(_) => {}
                    None => {
                        if let Expr::Reference(Variable::Local(var)) = **callee
                            && let Some(&label) = self.targets.get(&var)
                        {
                            let arguments = self.values(arguments);
                            return self.jump(label, arguments);
                        }
                        if let Destination::Return = destination {
                            let mut call = self.call(callee, arguments, *site);
                            return match (&call.callee, self.scope.own) {
                                (Callee::Known(item), Some((index, label)))
                                    if *item == self.own(index) =>
                                {
                                    self.jump(label, call.operands.split_off(self.scope.context))
                                }
                                // It cannot fail, so it needs no site to say where it did.
                                (Callee::Primitive(it), _) if it.name == "%capture" => {
                                    Exit::TailCall(Call { site: None, ..call })
                                }
                                _ => Exit::TailCall(call),
                            };
                        }
                    }
                }
            }
            _ => {}
        }
        let value = self.value(expr, None);
        self.deliver(value, destination)
    }

    fn deliver(&mut self, value: Atom, destination: Destination) -> Exit {
        match destination {
            Destination::Return => Exit::Return(value),
            Destination::Value(label) => self.jump(label, vec![value]),
            Destination::Effect(label) => self.jump(label, Vec::new()),
        }
    }

    fn finish_block(
        &mut self,
        statements: &[Statement],
        result: &Expr,
        destination: Destination,
    ) -> Exit {
        for (index, statement) in statements.iter().enumerate() {
            let Some((var, clause)) = self.as_label(statement) else {
                self.statement(statement);
                continue;
            };
            let rest = &statements[index + 1..];
            let arguments = match (rest, result) {
                ([], Expr::Call(callee, arguments, _))
                    if callee.variable() == Some(Variable::Local(var)) =>
                {
                    self.values(arguments)
                }
                _ => {
                    let parameters: Vec<_> =
                        clause.required.iter().map(|it| self.fresh.var(it.name)).collect();
                    self.join(var.name.as_str(), parameters.clone(), |this, label| {
                        this.targets.insert(var, label);
                        this.finish_block(rest, result, destination)
                    });
                    parameters.into_iter().map(Atom::Var).collect()
                }
            };
            if let Statement::Letrec(_) = statement {
                return self.enter_loop(var, clause, arguments, destination);
            }
            clause
                .required
                .iter()
                .zip(arguments)
                .for_each(|(&var, argument)| self.bind(var, argument));
            return self.finish(&clause.body, destination);
        }
        self.finish(result, destination)
    }

    fn enter_loop(
        &mut self,
        label: Var,
        clause: &Clause,
        arguments: Vec<Atom>,
        destination: Destination,
    ) -> Exit {
        self.targets.insert(label, label);
        let mut parameters = Vec::new();
        let body = self.block(|this| {
            parameters = this.parameters(clause);
            this.finish(&clause.body, destination)
        });
        Exit::Loop(Box::new(Loop { label, parameters, body, is_direct: false }), arguments)
    }

    fn branch(
        &mut self,
        test: &Expr,
        then: &Expr,
        otherwise: &Expr,
        destination: Destination,
    ) -> Exit {
        // The smaller arm is the one that is nested, which keeps the code flat and leaves come first.
        const ENOUGH: usize = 64;
        let expected =
            size_up_to(then, ENOUGH).min(ENOUGH) <= size_up_to(otherwise, ENOUGH).min(ENOUGH);
        let (nested, following) = if expected { (then, otherwise) } else { (otherwise, then) };
        self.leave_if(test, expected, nested, destination);
        self.finish(following, destination)
    }

    /// Finishes with `arm` if the truth of `test` is `expected`, and otherwise goes on.
    fn leave_if(&mut self, test: &Expr, expected: bool, arm: &Expr, destination: Destination) {
        if self.branches(without_negation(test, true).0) {
            self.join("otherwise", Vec::new(), |this, label| {
                this.jump_if(test, !expected, label);
                this.finish(arm, destination)
            });
        } else {
            let test = self.test(test, expected);
            let then = self.block(|this| this.finish(arm, destination));
            self.push(Step::Branch { test, then });
        }
    }

    /// Lowers the leading tests of `expr` that have an arm which only raises, and gives the rest.
    /// Such an arm never comes back, so it needs no join.
    pub(super) fn past_checks<'e>(&mut self, mut expr: &'e Expr) -> &'e Expr {
        let raises = |arm: &Expr| match arm {
            Expr::Call(callee, arguments, _) => simple_primitive(callee, arguments.len())
                .is_some_and(|it| it.effect == Effect::Raises),
            _ => false,
        };
        while let Expr::If(test, then, otherwise) = expr
            && (raises(then) || raises(otherwise))
        {
            let (arm, rest) = if raises(then) { (then, otherwise) } else { (otherwise, then) };
            self.leave_if(test, raises(then), arm, Destination::Return);
            expr = rest;
        }
        expr
    }

    fn test(&mut self, expr: &Expr, expected: bool) -> Test {
        let (expr, expected) = without_negation(expr, expected);
        if let Expr::Call(callee, arguments, _) = expr
            && let Some(predicate) =
                simple_primitive(callee, arguments.len()).filter(|it| it.returns == Returns::Bool)
        {
            let condition = Condition::Predicate(predicate, Entry::Outline);
            return Test { condition, operands: self.values(arguments), expected };
        }
        Test { condition: Condition::Truth, operands: vec![self.value(expr, None)], expected }
    }

    /// Jumps to `label` if the truth of `expr` is `expected`, and otherwise goes on.
    fn jump_if(&mut self, expr: &Expr, expected: bool, label: Label) {
        match without_negation(expr, expected) {
            (Expr::Block(statements, result), expected)
                if statements.iter().all(|it| self.as_label(it).is_none()) =>
            {
                statements.iter().for_each(|statement| self.statement(statement));
                self.jump_if(result, expected, label);
            }
            (Expr::If(test, then, otherwise), expected) => {
                self.jump_if_branch([test, then, otherwise], expected, label)
            }
            (expr, expected) => {
                let test = self.test(expr, expected);
                let then = self.block(|this| this.jump(label, Vec::new()));
                self.push(Step::Branch { test, then });
            }
        }
    }

    fn jump_if_branch(
        &mut self,
        [test, then, otherwise]: [&Expr; 3],
        expected: bool,
        label: Label,
    ) {
        let decided = decision(then, otherwise);
        if let Some((when, truth, other)) = decided
            && truth == expected
        {
            self.jump_if(test, when, label);
            return self.jump_if(other, expected, label);
        }
        self.join("tested", Vec::new(), |this, tested| {
            if let Some((when, truth, mut other)) = decided {
                this.jump_if(test, when, tested);
                // The tests of a long `or` share the one label, so that they do not nest.
                while let Expr::If(test, then, otherwise) = other
                    && let Some((when, _, rest)) =
                        decision(then, otherwise).filter(|it| it.1 == truth)
                {
                    this.jump_if(test, when, tested);
                    other = rest;
                }
                this.jump_if(other, expected, label);
            } else {
                this.join("otherwise", Vec::new(), |this, second| {
                    this.jump_if(test, false, second);
                    this.jump_if(then, expected, label);
                    this.jump(tested, Vec::new())
                });
                this.jump_if(otherwise, expected, label);
            }
            this.jump(tested, Vec::new())
        });
    }
}

/// `and` and `or` have a constant in one arm, which decides at once. Gives the truth of the test that
/// leads there, the truth of the constant, and the other arm.
fn decision<'e>(then: &'e Expr, otherwise: &'e Expr) -> Option<(bool, bool, &'e Expr)> {
    match (then, otherwise) {
        (Expr::Constant(Constant::Immediate(value)), other) => Some((true, value.is_true(), other)),
        (other, Expr::Constant(Constant::Immediate(value))) => {
            Some((false, value.is_true(), other))
        }
        _ => None,
    }
}

/// The expression under any `not`s, and the truth that it must have for the whole to have `truth`.
fn without_negation(expr: &Expr, truth: bool) -> (&Expr, bool) {
    match expr {
        Expr::Call(callee, arguments, _)
            if simple_primitive(callee, arguments.len()).is_some_and(|it| it.name == "not") =>
        {
            without_negation(&arguments[0], !truth)
        }
        _ => (expr, truth),
    }
}
