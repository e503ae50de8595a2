//! How each variable is used.

use cargo_scheme_expander::core::{Expr, TopLevel, Var, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(crate) struct Census {
    assigned: FxHashSet<Variable>,
    uses: FxHashMap<Var, Uses>,
}

#[derive(Default)]
struct Uses {
    references: usize,
    /// The argument count of each reference that is a call.
    calls: Vec<usize>,
    /// How often it receives multiple values, or a continuation.
    receptions: usize,
}

impl Census {
    pub fn of(body: &[TopLevel]) -> Census {
        let mut census = Census::default();
        body.iter().for_each(|(_, value)| census.add(value));
        census
    }

    pub fn add(&mut self, code: &Expr) {
        code.walk(&mut |expr| match expr {
            Expr::Assign(variable, _) => drop(self.assigned.insert(*variable)),
            Expr::Reference(Variable::Local(var)) => {
                self.uses.entry(*var).or_default().references += 1
            }
            Expr::Call(callee, arguments, _) => match (&**callee, &arguments[..]) {
                (Expr::Reference(Variable::Local(var)), _) => {
                    self.uses.entry(*var).or_default().calls.push(arguments.len());
                }
                (Expr::Primitive(primitive), [Expr::Reference(Variable::Local(var)), _])
                    if matches!(primitive.name, "%apply-values" | "%capture") =>
                {
                    self.uses.entry(*var).or_default().receptions += 1;
                }
                _ => {}
            },
            _ => {}
        });
    }

    pub fn is_assigned(&self, variable: Variable) -> bool {
        self.assigned.contains(&variable)
    }

    pub fn references(&self, var: Var) -> usize {
        self.uses.get(&var).map_or(0, |uses| uses.references)
    }

    /// Whether its one use is to be called, so that its value is never seen.
    pub fn is_called_once(&self, var: Var) -> bool {
        self.uses
            .get(&var)
            .is_some_and(|uses| uses.references == 1 && uses.calls.len() + uses.receptions == 1)
    }

    /// Whether each use is a call with a count that `accepts`.
    pub fn is_only_called(&self, var: Var, accepts: impl Fn(usize) -> bool) -> bool {
        self.uses.get(&var).is_none_or(|uses| {
            uses.references == uses.calls.len() && uses.calls.iter().all(|&n| accepts(n))
        })
    }
}

/// The number of expressions in `expr`, or some number above `limit` if there are more.
pub(crate) fn size_up_to(expr: &Expr, limit: usize) -> usize {
    let mut size = 1;
    expr.for_each_child(|child| {
        if size <= limit {
            size += size_up_to(child, limit - size);
        }
    });
    size
}
