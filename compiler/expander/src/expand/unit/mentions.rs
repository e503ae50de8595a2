//! What a unit's code shows of its need for the expander, and of the modules that it will ask for.

use cargo_scheme_runtime::syntax;

use crate::core::{Expr, Variable};
use crate::expand::Expander;
use crate::module::{Meaning, Mention, Need, Unit};

pub(crate) const DYNAMIC: &[&str] = &["cargo-scheme", "mzscheme", "dynamic"];
const EVALUATION: &[&str] = &["cargo-scheme", "evaluation"];
const INTERACTION: &[&str] = &["cargo-scheme", "interaction"];

impl Expander<'_> {
    /// How much of the expander a run of `unit` needs. Its imports have been ordered.
    pub fn evaluation_by(&self, unit: &Unit) -> Need {
        let is = |library| unit.is_standard && unit.name.is(library);
        if is(INTERACTION) {
            return Need::Interactive;
        } else if is(EVALUATION) || is(DYNAMIC) {
            return Need::Some;
        }
        let dependencies = unit.dependencies().filter_map(|id| self.units().get(id));
        dependencies.map(|unit| unit.evaluation.need).max().unwrap_or_default()
    }

    /// The literals that its code gives to `environment` and `dynamic-require`.
    pub fn mentions_in(&mut self, unit: &Unit) -> Vec<Mention> {
        let mut mentions = Vec::new();
        let mut visit = |expr: &Expr| {
            let Expr::Call(callee, arguments, _) = expr else { return };
            let (mention, count): (fn(_) -> _, _) = match self.standard_name(callee) {
                Some("environment") => (Mention::Import, arguments.len()),
                Some("dynamic-require" | "dynamic-require-for-syntax") => (Mention::Path, 1),
                _ => return,
            };
            for argument in arguments.iter().take(count) {
                if let Expr::Constant(literal) = argument {
                    let form =
                        syntax::from_datum(literal.to_value(&mut self.registry.instances.cx));
                    mentions
                        .extend(form.ok().filter(|it| it.as_identifier().is_none()).map(mention));
                }
            }
        };
        unit.code.body.iter().for_each(|(_, code)| code.walk(&mut visit));
        mentions
    }

    /// The name of the standard variable that `expr` reads.
    fn standard_name(&self, expr: &Expr) -> Option<&'static str> {
        let Expr::Reference(Variable::Global(label)) = expr else { return None };
        match self.units().get(label.unit).filter(|unit| unit.is_standard)?.meaning(label.index)? {
            Meaning::Variable(name) => Some(name.as_str()),
            _ => None,
        }
    }
}
