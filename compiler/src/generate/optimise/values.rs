//! Multiple values that go straight to their receiver, and so need no object.

use cargo_scheme_expander::core::{Clause, Expr, Site, Statement, Var, Variable};
use cargo_scheme_runtime::primitives::Effect;
use cargo_scheme_runtime::syntax::Name;

use super::simplify::{Block, Context, Simplifier, primitive_call};

impl Simplifier<'_> {
    /// Binds the parameters of `consumer`, which has no rest parameter, to the values of `producer`.
    pub fn receive(
        &mut self,
        consumer: Clause,
        producer: Expr,
        site: Option<Site>,
        context: Context,
    ) -> Expr {
        let count = consumer.required.len();
        let mut block = Block::default();
        let mut producer = block.absorb(self.simplify(producer, Context::Value));
        let body = if let Some(values) =
            primitive_call(&mut producer, "values").filter(|it| it.len() == count)
        {
            let values = values.iter_mut().map(Expr::take);
            let bindings = self.in_sequence(consumer.required.iter().copied().zip(values));
            for (index, (var, value)) in bindings.into_iter().enumerate() {
                // Only the postponed bindings, which come last, are yet to be simplified.
                let value =
                    if index < count { value } else { self.simplify(value, Context::Value) };
                self.bind(var, value, &mut block);
            }
            consumer.body
        } else if always_gives(&mut producer, count) {
            // Each way out calls the receiver, which will be a label.
            let var = self.fresh.var(Name::new("receive"));
            let receiver = self.simplify(
                Expr::lambda(Some(var.name), consumer.required, None, consumer.body),
                Context::Value,
            );
            self.send(&mut producer, var);
            return self.close(block, Expr::block(vec![Statement::Let(var, receiver)], producer));
        } else {
            let all = self.fresh.var(Name::new("values"));
            self.bind(all, producer, &mut block);
            let call = |name, more: Option<usize>| {
                Expr::primitive(
                    name,
                    [Expr::local(all)].into_iter().chain(more.map(Expr::index)).collect(),
                    site,
                )
            };
            let value = |index| {
                if count == 1 { Expr::local(all) } else { call("%values-ref", Some(index)) }
            };
            let bindings = consumer
                .required
                .iter()
                .zip(0..)
                .map(|(&var, index)| Statement::Let(var, value(index)));
            let body = Expr::block(bindings.collect(), consumer.body);
            Expr::branch(call("%values?", Some(count)), body, call("%wrong-values", None))
        };
        let result = self.simplify(body, context);
        self.close(block, result)
    }

    fn send(&mut self, producer: &mut Expr, receiver: Var) {
        if let Some(values) = primitive_call(producer, "values") {
            let values = values.iter_mut().map(Expr::take).collect();
            self.mention(Variable::Local(receiver));
            *producer = Expr::call(Expr::local(receiver), values, None);
        }
        ways_out(producer).into_iter().for_each(|part| self.send(part, receiver));
    }
}

/// The parts of `expr` that are in tail position.
fn ways_out(expr: &mut Expr) -> Vec<&mut Expr> {
    match expr {
        Expr::If(_, then, otherwise) => vec![then, otherwise],
        Expr::Block(_, result) => vec![result],
        _ => Vec::new(),
    }
}

/// Whether each way out of `expr` raises, or calls `values` with `count` arguments.
fn always_gives(expr: &mut Expr, count: usize) -> bool {
    match expr {
        Expr::If(..) | Expr::Block(..) => {
            ways_out(expr).into_iter().all(|it| always_gives(it, count))
        }
        Expr::Call(callee, arguments, _) => matches!(**callee, Expr::Primitive(it)
            if it.effect == Effect::Raises || (it.name == "values" && arguments.len() == count)),
        _ => false,
    }
}
