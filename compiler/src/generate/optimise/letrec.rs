//! Taking `letrec*` apart.
//!
//! Before: a `Letrec` binds anything, and no variable is read before its definition has run.
//! After: it binds a group of procedures that all need each other. Other values are bound by `Let`,
//! in their order; only one that is captured before it exists becomes an assigned variable.

use cargo_scheme_expander::core::{Expr, Statement, Var, Variable};
use rustc_hash::FxHashMap;

use super::Census;

pub(super) fn untangle(expr: &mut Expr, census: &Census) {
    expr.for_each_child_mut(|child| untangle(child, census));
    let Expr::Block(statements, _) = expr else { return };
    for statement in std::mem::take(statements) {
        match statement {
            Statement::Letrec(bindings) => split(bindings, census, statements),
            other => statements.push(other),
        }
    }
}

fn split(bindings: Vec<(Var, Expr)>, census: &Census, statements: &mut Vec<Statement>) {
    let positions: FxHashMap<_, _> =
        bindings.iter().zip(0..).map(|((var, _), index)| (Variable::Local(*var), index)).collect();
    let mut needs: Vec<Vec<usize>> = Vec::new();
    let mut last_effect = None;
    for (index, (var, value)) in bindings.iter().enumerate() {
        let mut needed = Vec::new();
        // Those that may have an effect keep their order. To define an assigned variable is one: it
        // gets its first value back if a continuation returns into an earlier definition.
        if !matches!(value, Expr::Lambda(_) | Expr::Constant(_))
            || census.is_assigned(Variable::Local(*var))
        {
            needed.extend(last_effect.replace(index));
        }
        value.for_each_variable(|variable| needed.extend(positions.get(&variable)));
        needs.push(needed);
    }

    let mut bindings: Vec<_> = bindings.into_iter().map(Some).collect();
    for group in components(&needs) {
        let is_cycle = group.len() > 1 || needs[group[0]].contains(&group[0]);
        let group = group.into_iter().filter_map(|index| bindings[index].take());
        if !is_cycle {
            statements.extend(group.map(|(var, value)| Statement::Let(var, value)));
            continue;
        }
        let (procedures, others): (Vec<_>, Vec<_>) = group.partition(|(var, value)| {
            matches!(value, Expr::Lambda(_)) && !census.is_assigned(Variable::Local(*var))
        });
        statements.extend(others.iter().map(|(var, _)| Statement::Let(*var, Expr::UNSPECIFIED)));
        match others.is_empty() {
            true => statements.push(Statement::Letrec(procedures)),
            // Without the others, the procedures may fall into smaller groups.
            false => split(procedures, census, statements),
        }
        let assignments = others
            .into_iter()
            .map(|(var, value)| Expr::Assign(Variable::Local(var), Box::new(value)));
        statements.extend(assignments.map(Statement::Run));
    }
}

/// The strongly connected components of a graph, each sorted, and after those that it needs.
fn components(needs: &[Vec<usize>]) -> Vec<Vec<usize>> {
    /// Tarjan's algorithm. `low` is the least stack position that a node reaches.
    struct Search<'a> {
        needs: &'a [Vec<usize>],
        low: Vec<Option<usize>>,
        stack: Vec<usize>,
        found: Vec<Vec<usize>>,
    }

    impl Search<'_> {
        fn visit(&mut self, node: usize) -> usize {
            if let Some(low) = self.low[node] {
                return low;
            }
            let position = self.stack.len();
            self.stack.push(node);
            self.low[node] = Some(position);
            let low =
                self.needs[node].iter().fold(position, |low, &other| low.min(self.visit(other)));
            self.low[node] = Some(low);
            if low == position {
                let mut component = self.stack.split_off(position);
                component.iter().for_each(|&member| self.low[member] = Some(usize::MAX));
                component.sort_unstable();
                self.found.push(component);
            }
            low
        }
    }

    let mut search =
        Search { needs, low: vec![None; needs.len()], stack: Vec::new(), found: Vec::new() };
    for node in 0..needs.len() {
        search.visit(node);
    }
    search.found
}

#[cfg(test)]
mod tests {
    use super::components;

    #[test]
    fn cycles_are_grouped_after_what_they_need() {
        let needs = [vec![1], vec![2, 3], vec![1], vec![], vec![0, 4]];
        assert_eq!(components(&needs), [vec![3], vec![1, 2], vec![0], vec![4]]);
    }
}
