//! Running a primitive while compiling, if its operands are constants.

use cargo_scheme_expander::core::{Constant, Expr, Prim, Statement};
use cargo_scheme_runtime::primitives::Effect;
use cargo_scheme_runtime::syntax::Name;
use cargo_scheme_runtime::value::{Type, Value};

use super::simplify::Simplifier;

/// The most bits of an integer that is made here. Masks such as `(- (expt 2 64) 1)` are common.
const WIDEST: u64 = 1024;

const LONGEST_SEARCH: usize = 5;

impl Simplifier<'_> {
    /// Only what is quick is run, and a failure is left for run time.
    pub fn fold(&mut self, primitive: Prim, arguments: &[Expr]) -> Option<Expr> {
        let primitive =
            primitive.for_count(arguments.len()).filter(|it| it.effect <= Effect::Computes)?;
        let value = |argument: &Expr| match argument {
            // This is only a copy: it has the type of the constant, and if that is a number, its value.
            Expr::Constant(datum @ Constant::Datum(_)) => Some(datum.to_value(&mut self.cx))
                .filter(|&it| {
                    primitive.tested.is_some()
                        || (primitive.effect == Effect::Computes && is_narrow(it))
                }),
            Expr::Constant(Constant::Syntax(_)) => None,
            Expr::Constant(constant) => Some(constant.to_value(&mut self.cx)),
            Expr::Primitive(primitive) => Some(primitive.procedure.value()),
            _ => None,
        };
        let is_constant = |it: &Expr| matches!(it, Expr::Constant(_) | Expr::Primitive(_));
        let arguments = arguments.iter().all(is_constant).then_some(arguments)?;
        let values: Vec<_> = arguments.iter().map(value).collect::<Option<_>>()?;
        let is_quick = match values[..] {
            [n, count]
                if primitive.name == "expt"
                    || primitive.name.starts_with("bitwise-arithmetic-shift") =>
            {
                is_narrow(n) && count.as_fixnum().is_some_and(|it| it.unsigned_abs() <= WIDEST)
            }
            _ => primitive.is_inline,
        };
        let result = is_quick.then(|| (primitive.apply)(&mut self.cx, &values))?;
        self.cx.dismiss_fault();
        let result = result
            .filter(|&it| !it.is_pointer() || (Type::of(it) == Type::TOWER && is_narrow(it)))?;
        Constant::of(result).ok().map(Expr::Constant)
    }

    /// Whether `key` is in a short list of symbols or the like, as a comparison with each.
    pub fn membership(&mut self, key: &mut Expr, list: &Constant) -> Option<Expr> {
        let list = list.to_value(&mut self.cx);
        list.list_length().filter(|&length| length <= LONGEST_SEARCH)?;
        let item = |it| Constant::of(it).ok().map(Expr::Constant).filter(Expr::is_unique_constant);
        let (items, var) =
            (list.items().map(item).collect::<Option<Vec<_>>>()?, self.fresh.var(Name::new("key")));
        let tests = items
            .into_iter()
            .map(|item| Expr::primitive("eq?", vec![Expr::local(var), item], None));
        let any = tests.rfold(Expr::FALSE, |rest, test| Expr::branch(test, Expr::TRUE, rest));
        Some(Expr::block(vec![Statement::Let(var, key.take())], any))
    }
}

fn is_narrow(value: Value) -> bool {
    value.is_fixnum() || value.as_bignum().is_some_and(|n| 64 * n.limbs().len() as u64 <= WIDEST)
}
