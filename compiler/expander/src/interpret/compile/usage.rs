//! How local variables are used: the one walk over the code before it is compiled.

use rustc_hash::FxHashMap;

use crate::core::{Clause, Expr, Statement, Var, Variable};

/// Holds only the variables of which there may be something to say.
#[derive(Default)]
pub(super) struct Usage(FxHashMap<Var, Facts>);

#[derive(Default)]
struct Facts {
    is_enclosed: bool,
    is_label: bool,
    /// The walk is in its `letrec*`, where it has no value yet.
    is_awaited: bool,
    references: usize,
    /// If it names a procedure with fixed parameters: how many, and the context of its body.
    procedure: Option<(usize, Context)>,
    /// The context of each call with that many arguments.
    calls: Vec<Context>,
}

/// Expressions have the same context if they have the same continuation.
type Context = usize;

impl Usage {
    pub fn of(code: &Expr) -> Usage {
        let mut survey = Survey::default();
        survey.apart(code);
        survey.usage
    }

    /// Whether it lives in a location: it is assigned, or captured before it has a value.
    pub fn is_enclosed(&self, var: Var) -> bool {
        self.0.get(&var).is_some_and(|it| it.is_enclosed)
    }

    /// Whether it names a procedure that needs no closure, since each use is a call that has the
    /// continuation of its block.
    pub fn is_label(&self, var: Var) -> bool {
        self.0.get(&var).is_some_and(|it| it.is_label)
    }

    /// The operands, if this block is `or` and nothing else uses its variable.
    pub fn disjunction<'e>(
        &self,
        statements: &'e [Statement],
        result: &'e Expr,
    ) -> Option<[&'e Expr; 2]> {
        let (var, operands) = disjunction(statements, result)?;
        self.0.get(&var).filter(|it| it.references == 2).map(|_| operands)
    }
}

fn disjunction<'e>(statements: &'e [Statement], result: &'e Expr) -> Option<(Var, [&'e Expr; 2])> {
    let ([Statement::Let(var, first)], Expr::If(test, then, second)) = (statements, result) else {
        return None;
    };
    let is_var = |expr: &Expr| matches!(expr, Expr::Reference(Variable::Local(it)) if it == var);
    (is_var(test) && is_var(then)).then_some((*var, [first, second]))
}

/// The only clause of a `lambda` that takes one number of arguments.
pub(super) fn fixed_clause(expr: &Expr) -> Option<&Clause> {
    let Expr::Lambda(lambda) = expr else { return None };
    match &lambda.clauses[..] {
        [clause] if clause.rest.is_none() => Some(clause),
        _ => None,
    }
}

/// A call of a `lambda` where it is written, which only binds its parameters.
pub(super) enum Binder<'e> {
    Arguments(&'e Clause, &'e [Expr]),
    Values(&'e Clause, &'e Expr),
}

impl<'e> Binder<'e> {
    pub fn of(callee: &'e Expr, arguments: &'e [Expr]) -> Option<Binder<'e>> {
        match (callee, arguments) {
            (Expr::Primitive(primitive), [consumer @ Expr::Lambda(_), values])
                if primitive.name == "%apply-values" =>
            {
                Some(Binder::Values(fixed_clause(consumer)?, values))
            }
            _ => fixed_clause(callee)
                .filter(|clause| clause.accepts(arguments.len()))
                .map(|clause| Binder::Arguments(clause, arguments)),
        }
    }
}

/// The bindings of a `letrec*`, in the groups that get their values together: each is a run of
/// `lambda`s, or any other binding alone.
pub(super) fn groups(bindings: &[(Var, Expr)]) -> impl Iterator<Item = &[(Var, Expr)]> {
    bindings.chunk_by(|a, b| matches!((&a.1, &b.1), (Expr::Lambda(_), Expr::Lambda(_))))
}

#[derive(Default)]
struct Survey {
    usage: Usage,
    /// For each context, one that it has been found to be the same as, or itself.
    merged: Vec<Context>,
}

impl Survey {
    fn facts(&mut self, var: Var) -> &mut Facts {
        self.usage.0.entry(var).or_default()
    }

    /// Visits an expression that has a continuation of its own, and gives that context.
    fn apart(&mut self, expr: &Expr) -> Context {
        let context = self.merged.len();
        self.merged.push(context);
        self.visit(expr, context);
        context
    }

    fn visit(&mut self, expr: &Expr, context: Context) {
        match expr {
            Expr::Reference(Variable::Local(var)) => _ = self.refer(*var),
            Expr::Assign(Variable::Local(var), value) => {
                let facts = self.facts(*var);
                (facts.is_enclosed, facts.references) = (true, facts.references + 1);
                self.apart(value);
            }
            Expr::If(test, then, otherwise) => {
                self.apart(test);
                self.visit(then, context);
                self.visit(otherwise, context);
            }
            Expr::Block(statements, result) => self.block(statements, result, context),
            Expr::Call(callee, arguments, _) => self.call(callee, arguments, context),
            _ => expr.for_each_child(|child| _ = self.apart(child)),
        }
    }

    fn refer(&mut self, var: Var) -> Option<&mut Facts> {
        let facts = self.usage.0.get_mut(&var)?;
        facts.references += 1;
        facts.is_enclosed |= facts.is_awaited;
        Some(facts)
    }

    fn call(&mut self, callee: &Expr, mut arguments: &[Expr], context: Context) {
        match (Binder::of(callee, arguments), callee) {
            (Some(Binder::Arguments(clause, _)), _) => self.visit(&clause.body, context),
            (Some(Binder::Values(clause, _)), _) => {
                self.visit(&clause.body, context);
                arguments = &arguments[1..];
            }
            (None, Expr::Reference(Variable::Local(var))) => {
                if let Some(facts) = self.refer(*var)
                    && facts.procedure.is_some_and(|(count, _)| count == arguments.len())
                {
                    facts.calls.push(context);
                }
            }
            (None, _) => _ = self.apart(callee),
        }
        arguments.iter().for_each(|argument| _ = self.apart(argument));
    }

    fn block(&mut self, statements: &[Statement], result: &Expr, context: Context) {
        if let Some((var, _)) = disjunction(statements, result) {
            self.facts(var);
        }
        let mut procedures = Vec::new();
        for statement in statements {
            match statement {
                Statement::Run(expr) => _ = self.apart(expr),
                Statement::Let(var, value) => self.define(*var, value, &mut procedures),
                Statement::Letrec(bindings) => {
                    bindings.iter().for_each(|(var, _)| self.facts(*var).is_awaited = true);
                    for group in groups(bindings) {
                        // Procedures can be tied to each other, and to themselves.
                        for (var, _) in group.iter().filter(|it| matches!(it.1, Expr::Lambda(_))) {
                            self.facts(*var).is_awaited = false;
                        }
                        for (var, value) in group {
                            self.define(*var, value, &mut procedures);
                            self.facts(*var).is_awaited = false;
                        }
                    }
                }
            }
        }
        self.visit(result, context);
        // The last first, since a call from its body counts only once it is known to be a label.
        procedures.into_iter().rev().for_each(|var| self.try_as_label(var, context));
    }

    fn define(&mut self, var: Var, value: &Expr, procedures: &mut Vec<Var>) {
        let Some(clause) = fixed_clause(value) else {
            self.apart(value);
            return;
        };
        self.facts(var).procedure = Some((clause.required.len(), self.merged.len()));
        self.apart(&clause.body);
        procedures.push(var);
    }

    fn try_as_label(&mut self, var: Var, block: Context) {
        let facts = self.facts(var);
        let Some((_, body)) = facts.procedure else { return };
        let calls = std::mem::take(&mut facts.calls);
        if calls.len() == facts.references
            && calls.into_iter().all(|call| [block, body].contains(&self.find(call)))
        {
            self.merged[body] = block;
            self.facts(var).is_label = true;
        }
    }

    fn find(&mut self, mut context: Context) -> Context {
        while self.merged[context] != context {
            self.merged[context] = self.merged[self.merged[context]];
            context = self.merged[context];
        }
        context
    }
}
