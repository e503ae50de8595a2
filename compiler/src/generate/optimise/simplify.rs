//! One round of simplification: constant and copy propagation, folding of tests, inlining (with
//! `calls`), and removal of what is unused. Each expression is visited once; to inline is to visit
//! a copy. Effects stay in their order.

use cargo_scheme_expander::core::{Constant, Expr, Statement, TopLevel, Var, Variable};
use cargo_scheme_runtime::machine::{Cx, Settings};
use cargo_scheme_runtime::primitives::{Effect, Returns};
use cargo_scheme_runtime::syntax::UnitId;
use rustc_hash::FxHashMap;

use super::inlining::{self, Heat};
use super::{Budget, Census, Fact, Facts, Fresh};

/// What is wanted of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Value,
    /// Only whether it is `#f`.
    Test,
    Effect,
}

pub(super) struct Simplifier<'a> {
    pub unit: UnitId,
    /// Of the input, and of each copy made from it.
    pub census: Census,
    pub fresh: &'a mut Fresh,
    pub budget: Budget,
    /// What inlining may still add to the outermost procedure at hand, if there is one.
    pub growth: Option<usize>,
    pub heat: Heat,
    globals: &'a mut Facts,
    locals: FxHashMap<Var, Fact>,
    /// The procedures that are called once, not yet simplified: they move to their call.
    pub moving: FxHashMap<Var, Expr>,
    /// The procedures whose code is being visited, which must not be inlined into themselves.
    pub active: Vec<Variable>,
    /// How often the output so far mentions each variable.
    mentions: FxHashMap<Var, usize>,
    /// Where primitives run to be folded.
    pub cx: Cx,
}

impl<'a> Simplifier<'a> {
    pub fn new(
        unit: UnitId,
        census: Census,
        globals: &'a mut Facts,
        fresh: &'a mut Fresh,
        budget: Budget,
    ) -> Self {
        let (locals, moving, active, mentions) = Default::default();
        let cx = Cx::new(Settings::default());
        Simplifier {
            unit,
            census,
            fresh,
            budget,
            growth: None,
            heat: Heat::Once,
            globals,
            locals,
            moving,
            active,
            mentions,
            cx,
        }
    }

    pub fn top_level(&mut self, (label, value): TopLevel) -> TopLevel {
        self.heat = label.map_or(Heat::Once, |label| Heat::of(Variable::Global(label), &value));
        let Some(label) = label else { return (None, self.simplify(value, Context::Effect)) };
        self.active.push(Variable::Global(label));
        let value = self.simplify(value, Context::Value);
        self.active.pop();
        if let Some(fact) = self.fact_for(Variable::Global(label), &value) {
            self.globals.insert(label, fact);
        }
        (Some(label), value)
    }

    pub fn fact(&self, variable: Variable) -> Option<&Fact> {
        match variable {
            Variable::Local(var) => self.locals.get(&var),
            Variable::Global(label) => self.globals.get(&label),
        }
    }

    /// What follows from `variable` being bound to the simplified `value`.
    fn fact_for(&mut self, variable: Variable, value: &Expr) -> Option<Fact> {
        let is_stable = |other: Variable| match other {
            Variable::Local(_) => !self.census.is_assigned(other),
            // A continuation can run any other global's definition again.
            Variable::Global(_) => matches!(self.fact(other), Some(Fact::Procedure(_))),
        };
        match value {
            _ if self.census.is_assigned(variable) => None,
            Expr::Constant(_) | Expr::Primitive(_) => Some(Fact::Alias(value.clone())),
            Expr::Reference(other) if is_stable(*other) => Some(Fact::Alias(value.clone())),
            Expr::Lambda(lambda) => {
                Some(Fact::Procedure(inlining::template(variable, lambda, self.fresh)))
            }
            _ => None,
        }
    }

    pub fn simplify(&mut self, expr: Expr, context: Context) -> Expr {
        match expr {
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Reference(_) | Expr::Lambda(_)
                if context == Context::Effect =>
            {
                Expr::UNSPECIFIED
            }
            Expr::Constant(_) | Expr::Primitive(_) => expr,
            Expr::Reference(variable) => self.reference(variable, context),
            Expr::Assign(variable, value) => {
                self.mention(variable);
                Expr::Assign(variable, Box::new(self.simplify(*value, Context::Value)))
            }
            Expr::If(test, then, otherwise) => self.branch(*test, *then, *otherwise, context),
            Expr::Lambda(_) if self.growth.is_none() => {
                self.growth = Some(self.budget.growth_for(&expr));
                let procedure = self.simplify(expr, context);
                self.growth = None;
                procedure
            }
            Expr::Lambda(mut lambda) => {
                self.heated(Heat::Procedure, |this| {
                    for clause in &mut lambda.clauses {
                        clause.body = this.simplify(clause.body.take(), Context::Value);
                    }
                });
                Expr::Lambda(lambda)
            }
            Expr::Block(statements, result) => {
                let mut block = Block::default();
                statements.into_iter().for_each(|statement| self.statement(statement, &mut block));
                let result = self.simplify(*result, context);
                self.close(block, result)
            }
            Expr::Call(callee, arguments, site) => self.call(*callee, arguments, site, context),
        }
    }

    /// Does `work` on code that is at least this hot.
    fn heated(&mut self, heat: Heat, work: impl FnOnce(&mut Self)) {
        let outer = self.heat;
        self.heat = outer.max(heat);
        work(self);
        self.heat = outer;
    }

    fn reference(&mut self, variable: Variable, context: Context) -> Expr {
        if let Variable::Local(var) = variable
            && let Some(procedure) = self.moving.remove(&var)
        {
            return self.simplify(procedure, context);
        }
        match self.fact(variable) {
            Some(Fact::Alias(value)) => self.simplify(value.clone(), context),
            Some(Fact::Procedure(_)) if context == Context::Test => Expr::TRUE,
            _ => {
                self.mention(variable);
                Expr::Reference(variable)
            }
        }
    }

    pub fn mention(&mut self, variable: Variable) {
        if let Variable::Local(var) = variable {
            *self.mentions.entry(var).or_default() += 1;
        }
    }

    /// Takes note that simplified code is left out after all.
    pub fn discard(&mut self, code: &Expr) {
        code.for_each_variable(|variable| {
            if let Variable::Local(var) = variable {
                self.mentions.entry(var).and_modify(|count| *count -= 1);
            }
        });
    }

    fn mentions(&self, var: Var) -> usize {
        self.mentions.get(&var).copied().unwrap_or(0)
    }

    fn branch(
        &mut self,
        test: Expr,
        mut then: Expr,
        mut otherwise: Expr,
        context: Context,
    ) -> Expr {
        let (before, mut test) = open(self.simplify(test, Context::Test));
        while let Some([negated]) = primitive_call(&mut test, "not") {
            test = negated.take();
            (then, otherwise) = (otherwise, then);
        }
        if let Some(truth) = truth(&test) {
            self.discard(&test);
            return Expr::block(
                before,
                self.simplify(if truth { then } else { otherwise }, context),
            );
        }
        let mut then = self.simplify(then, context);
        // As `or` leaves it.
        if context == Context::Test
            && matches!((&test, &then), (Expr::Reference(a), Expr::Reference(b)) if a == b)
        {
            self.discard(&std::mem::replace(&mut then, Expr::TRUE));
        }
        let otherwise = self.simplify(otherwise, context);
        let result = match (context, truth(&then), truth(&otherwise)) {
            (Context::Test, Some(true), Some(false)) if matches!(then, Expr::Constant(_)) => test,
            _ => Expr::branch(test, then, otherwise),
        };
        Expr::block(before, result)
    }

    pub fn statement(&mut self, statement: Statement, block: &mut Block) {
        match statement {
            Statement::Run(expr) => {
                let effect = block.absorb(self.simplify(expr, Context::Effect));
                block.push(Statement::Run(effect));
            }
            Statement::Let(var, value @ Expr::Lambda(_))
                if self.census.is_called_once(var)
                    && !self.census.is_assigned(Variable::Local(var)) =>
            {
                self.moving.insert(var, value);
            }
            Statement::Let(var, value) => {
                let value = block.absorb(self.simplify(value, Context::Value));
                self.bind(var, value, block);
            }
            Statement::Letrec(mut bindings) => {
                self.locals.extend(bindings.iter().map(|(var, _)| (*var, Fact::Procedure(None))));
                for (var, value) in &mut bindings {
                    let heat = Heat::of(Variable::Local(*var), value);
                    self.heated(heat, |this| *value = this.simplify(value.take(), Context::Value));
                }
                let own_mentions = bindings.iter().map(|(var, _)| self.mentions(*var)).sum();
                block.0.push((Statement::Letrec(bindings), own_mentions));
            }
        }
    }

    /// Binds `var` to a value that has been simplified.
    pub fn bind(&mut self, var: Var, value: Expr, block: &mut Block) {
        let fact = self.fact_for(Variable::Local(var), &value);
        self.locals.extend(fact.map(|fact| (var, fact)));
        block.push(Statement::Let(var, value));
    }

    /// Makes a block of the statements that `result`, or an effect, needs.
    pub fn close(&mut self, block: Block, mut result: Expr) -> Expr {
        let mut kept = Vec::new();
        for (statement, own_mentions) in block.0.into_iter().rev() {
            match statement {
                Statement::Run(value) => self.keep_effects(value, &mut kept),
                Statement::Let(var, value) => {
                    match (self.mentions(var), first_evaluated(&mut result)) {
                        (0, _) => self.keep_effects(value, &mut kept),
                        // A value that is used once, and at once, needs no variable.
                        (1, first @ Expr::Reference(_))
                            if kept.is_empty()
                                && first.variable() == Some(Variable::Local(var)) =>
                        {
                            *first = value;
                        }
                        _ => kept.push(Statement::Let(var, value)),
                    }
                }
                Statement::Letrec(bindings) => {
                    if bindings.iter().map(|(var, _)| self.mentions(*var)).sum::<usize>()
                        > own_mentions
                    {
                        kept.push(Statement::Letrec(bindings));
                    } else {
                        bindings.iter().for_each(|(_, value)| self.discard(value));
                    }
                }
            }
        }
        kept.reverse();
        Expr::block(kept, result)
    }

    /// Adds what of `value` has an effect to `reversed`, last effect first.
    fn keep_effects(&mut self, value: Expr, reversed: &mut Vec<Statement>) {
        match value {
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Reference(_) | Expr::Lambda(_) => {
                self.discard(&value)
            }
            Expr::Call(callee, arguments, _) if is_harmless(&callee, arguments.len()) => {
                arguments
                    .into_iter()
                    .rev()
                    .for_each(|argument| self.keep_effects(argument, reversed));
            }
            _ => reversed.push(Statement::Run(value)),
        }
    }
}

/// Simplified statements; each `Letrec` with how often its procedures mention each other.
#[derive(Default)]
pub(super) struct Block(Vec<(Statement, usize)>);

impl Block {
    fn push(&mut self, statement: Statement) {
        self.0.push((statement, 0));
    }

    /// Takes over the statements of `value`, if it is a block, and gives its result.
    pub fn absorb(&mut self, value: Expr) -> Expr {
        let (statements, result) = open(value);
        statements.into_iter().for_each(|statement| self.push(statement));
        result
    }
}

/// The statements and the result of a block. One that binds a procedure stays whole: only there can
/// the calls be tail calls, which makes them jumps.
fn open(expr: Expr) -> (Vec<Statement>, Expr) {
    let binds_procedure =
        |it: &Statement| matches!(it, Statement::Letrec(_) | Statement::Let(_, Expr::Lambda(_)));
    match expr {
        Expr::Block(statements, result) if !statements.iter().any(binds_procedure) => {
            (statements, *result)
        }
        other => (Vec::new(), other),
    }
}

/// The part of a result or test that is evaluated before all else.
fn first_evaluated(expr: &mut Expr) -> &mut Expr {
    match expr {
        Expr::If(test, ..) => first_evaluated(test),
        other => other,
    }
}

/// Whether `expr` is true, if that is known and it has no effect.
fn truth(expr: &Expr) -> Option<bool> {
    match expr {
        Expr::Constant(Constant::Immediate(value)) => Some(value.is_true()),
        Expr::Constant(_) | Expr::Primitive(_) | Expr::Lambda(_) => Some(true),
        _ => None,
    }
}

/// Whether a call can neither fail nor change anything.
fn is_harmless(callee: &Expr, count: usize) -> bool {
    let Expr::Primitive(primitive) = callee else { return false };
    primitive
        .for_count(count)
        .is_some_and(|it| it.returns != Returns::Outcome && it.effect <= Effect::Allocates)
}

/// The arguments of `expr`, if it calls the primitive `name`.
pub(super) fn primitive_call<'e>(expr: &'e mut Expr, name: &str) -> Option<&'e mut [Expr]> {
    match expr {
        Expr::Call(callee, arguments, _) if matches!(**callee, Expr::Primitive(it) if it.name == name) => {
            Some(arguments)
        }
        _ => None,
    }
}
