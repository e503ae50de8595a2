//! Simplifying calls: inlining procedures, and folding and reducing primitives.

use cargo_scheme_expander::core::{
    Clause, Constant, Expr, Prim, Site, Statement, Var, Variable, parallel,
};
use cargo_scheme_runtime::syntax::Name;
use cargo_scheme_runtime::value::Value;

use super::Fact;
use super::copy::copy;
use super::inlining::Gains;
use super::simplify::{Block, Context, Simplifier, primitive_call};

/// The primitives that combine their operands two at a time, from the left.
const PAIRWISE: [&str; 15] = [
    "+",
    "-",
    "*",
    "min",
    "max",
    "fl+",
    "fl-",
    "fl*",
    "fl/",
    "bitwise-and",
    "bitwise-ior",
    "bitwise-xor",
    "fxand",
    "fxior",
    "fxxor",
];

/// How many inlinings may be under way, one inside another.
const MAX_DEPTH: usize = 8;

impl Simplifier<'_> {
    pub fn call(
        &mut self,
        callee: Expr,
        arguments: Vec<Expr>,
        site: Option<Site>,
        context: Context,
    ) -> Expr {
        let count = arguments.len();
        let callee = match self.operator(callee) {
            Expr::Lambda(mut lambda) => match lambda
                .clauses
                .iter()
                .position(|clause| clause.accepts(count))
            {
                Some(index) => {
                    return self.enter(lambda.clauses.swap_remove(index), None, arguments, context);
                }
                None => Expr::Lambda(lambda),
            },
            // The statements come first either way, and the result may be a procedure that is known.
            Expr::Block(statements, result) => {
                return self.simplify(
                    Expr::Block(statements, Box::new(Expr::Call(result, arguments, site))),
                    context,
                );
            }
            Expr::Primitive(primitive) => {
                return self.primitive(primitive, arguments, site, context);
            }
            Expr::Reference(variable) => match self.worth_inlining(variable, &arguments, site) {
                Some(clause) => return self.enter(clause, Some(variable), arguments, context),
                None => Expr::Reference(variable),
            },
            other => other,
        };
        Expr::call(self.simplify(callee, Context::Value), self.values(arguments), site)
    }

    fn values(&mut self, exprs: Vec<Expr>) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.simplify(expr, Context::Value)).collect()
    }

    /// What an operator stands for, still to be simplified.
    fn operator(&mut self, operator: Expr) -> Expr {
        let Expr::Reference(variable) = operator else { return operator };
        if let Some(Fact::Alias(value)) = self.fact(variable) {
            return self.operator(value.clone());
        }
        match variable {
            Variable::Local(var) => self.moving.remove(&var).unwrap_or(operator),
            Variable::Global(_) => operator,
        }
    }

    fn is_known_procedure(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Lambda(_) | Expr::Primitive(_) => true,
            Expr::Reference(variable) => match self.fact(*variable) {
                Some(Fact::Alias(value)) => self.is_known_procedure(value),
                fact => fact.is_some(),
            },
            _ => false,
        }
    }

    /// A copy of the clause that this call would run, if it is small enough.
    fn worth_inlining(
        &mut self,
        callee: Variable,
        arguments: &[Expr],
        site: Option<Site>,
    ) -> Option<Clause> {
        let Fact::Procedure(Some(lambda)) = self.fact(callee)?.clone() else { return None };
        let clause = lambda.clauses.iter().find(|clause| clause.accepts(arguments.len()))?;
        let is_higher_order = arguments.iter().any(|argument| self.is_known_procedure(argument));
        if self.active.contains(&callee) || self.active.len() > MAX_DEPTH {
            return None;
        }
        let is_foreign = matches!(callee, Variable::Global(label) if label.unit != self.unit);
        let price =
            self.budget.price(&clause.body, self.heat, Gains { is_higher_order, is_foreign })?;
        if let Some(growth) = &mut self.growth {
            *growth = growth.checked_sub(price)?;
        }
        let clause = copy(clause, site, self.fresh);
        self.census.add(&clause.body);
        Some(clause)
    }

    /// The body of `clause`, which is that of the variable `procedure`, with its parameters bound.
    fn enter(
        &mut self,
        clause: Clause,
        procedure: Option<Variable>,
        mut arguments: Vec<Expr>,
        context: Context,
    ) -> Expr {
        if clause.rest.is_some() {
            let rest = arguments.split_off(clause.required.len());
            arguments.push(Expr::primitive("list", rest, None));
        }
        let mut block = Block::default();
        for (var, argument) in self.in_sequence(clause.parameters().zip(arguments)) {
            self.statement(Statement::Let(var, argument), &mut block);
        }
        let depth = self.active.len();
        self.active.extend(procedure);
        let result = self.simplify(clause.body, context);
        self.active.truncate(depth);
        self.close(block, result)
    }

    /// The bindings of a call's parameters, in an order in which they can be made one at a time.
    pub fn in_sequence(&mut self, bindings: impl Iterator<Item = (Var, Expr)>) -> Vec<(Var, Expr)> {
        parallel::sequence(bindings, |var| {
            self.census.is_assigned(Variable::Local(var)).then(|| self.fresh.var(var.name))
        })
    }

    fn primitive(
        &mut self,
        primitive: Prim,
        mut arguments: Vec<Expr>,
        site: Option<Site>,
        context: Context,
    ) -> Expr {
        let call = |name: &str, arguments| Expr::primitive(name, arguments, site);
        match (primitive.name, &mut arguments[..]) {
            ("%apply-values", [consumer, producer]) => {
                *consumer = self.operator(consumer.take());
                if let Expr::Lambda(lambda) = consumer
                    && let [Clause { rest: None, .. }] = lambda.clauses[..]
                {
                    return self.receive(lambda.clauses.remove(0), producer.take(), site, context);
                }
            }
            ("values", [only]) => return self.simplify(only.take(), context),
            ("not", [only]) => {
                let test = [self.simplify(only.take(), Context::Test)];
                return self.fold(primitive, &test).unwrap_or_else(|| call("not", test.into()));
            }
            ("procedure?", [only @ Expr::Reference(_)]) if self.is_known_procedure(only) => {
                return Expr::TRUE;
            }
            ("memq" | "memv", [key, Expr::Constant(list)]) if context == Context::Test => {
                if let Some(tests) = self.membership(key, list) {
                    return self.simplify(tests, context);
                }
            }
            ("list", []) => return Expr::NULL,
            (name, [_, _, _, ..]) if PAIRWISE.contains(&name) => {
                let steps = self.pairwise(primitive, arguments, site);
                return self.simplify(steps, context);
            }
            ("=" | "<" | ">" | "<=" | ">=" | "char<=?" | "fx<=?" | "fx<?", [a, b, c]) => {
                let chain = self.chain(primitive, [a.take(), b.take(), c.take()], site);
                return self.simplify(chain, context);
            }
            _ => {}
        }
        let mut arguments = self.values(arguments);
        if let Some(result) = self.fold(primitive, &arguments) {
            return result;
        } else if let Some(result) = without_intermediate_list(primitive, &mut arguments, site) {
            return result;
        }
        if matches!(primitive.name, "eqv?" | "equal?")
            && arguments.iter().any(Expr::is_unique_constant)
            && arguments.len() == 2
        {
            return call("eq?", arguments);
        }
        Expr::call(Expr::Primitive(primitive), arguments, site)
    }

    /// `(+ a b c)` as two additions. Neither is made until every operand has been evaluated.
    fn pairwise(&mut self, operator: Prim, operands: Vec<Expr>, site: Option<Site>) -> Expr {
        let mut statements = Vec::new();
        let mut name = |value| {
            let var = self.fresh.var(Name::new("t"));
            statements.push(Statement::Let(var, value));
            Expr::local(var)
        };
        let operands: Vec<_> = operands.into_iter().map(&mut name).collect();
        let result = operands
            .into_iter()
            .reduce(|left, right| name(Expr::primitive(operator.name, vec![left, right], site)));
        Expr::block(statements, result.unwrap_or(Expr::UNSPECIFIED))
    }

    /// `(< a b c)` as two comparisons. Both are made, so that every operand is checked.
    fn chain(&mut self, comparison: Prim, operands: [Expr; 3], site: Option<Site>) -> Expr {
        let vars @ [a, b, c, left, right] = [(); 5].map(|()| self.fresh.var(Name::new("t")));
        let compare =
            |pair: [_; 2]| Expr::primitive(comparison.name, pair.map(Expr::local).into(), site);
        let values = operands.into_iter().chain([compare([a, b]), compare([b, c])]);
        let bindings = vars.into_iter().zip(values).map(|(var, value)| Statement::Let(var, value));
        let both = Expr::branch(Expr::local(left), Expr::local(right), Expr::FALSE);
        Expr::block(bindings.collect(), both)
    }
}

/// One call for two, where the second takes a list that the first has just made. Quasiquotation
/// leaves many such.
fn without_intermediate_list(
    primitive: Prim,
    arguments: &mut Vec<Expr>,
    site: Option<Site>,
) -> Option<Expr> {
    let name = match (primitive.name, &mut arguments[..]) {
        ("append", [first, _]) => {
            let items = Vec::from_iter(primitive_call(first, "list")?.iter_mut().map(Expr::take));
            arguments.splice(..1, items);
            "cons*"
        }
        (outer @ "cons", [_, last]) | (outer @ ("cons*" | "apply"), [_, .., last]) => {
            let (inner, items) = match last {
                Expr::Constant(Constant::Immediate(Value::NULL)) => ("list", Vec::new()),
                Expr::Call(callee, items, _) => match **callee {
                    Expr::Primitive(it) if it.name == "list" => ("list", std::mem::take(items)),
                    Expr::Primitive(it)
                        if matches!(it.name, "cons" | "cons*")
                            && it.for_count(items.len()).is_some() =>
                    {
                        ("cons*", std::mem::take(items))
                    }
                    _ => return None,
                },
                _ => return None,
            };
            arguments.splice(arguments.len() - 1.., items);
            match (outer, inner) {
                ("apply", "list") => {
                    return Some(Expr::call(arguments.remove(0), std::mem::take(arguments), site));
                }
                ("apply", _) => "apply",
                _ => inner,
            }
        }
        _ => return None,
    };
    let name = if name == "cons*" && arguments.len() == 2 { "cons" } else { name };
    Some(Expr::primitive(name, std::mem::take(arguments), site))
}
