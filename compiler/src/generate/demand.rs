//! Which top-level procedures of each unit a program uses, so that it does not pay for the others.

use std::collections::BTreeSet;

use cargo_scheme_expander::core::{Expr, Variable};
use cargo_scheme_runtime::syntax::{Label, UnitId};
use rustc_hash::FxHashMap;

use super::Prepared;
use super::lower::Global;
use super::passes::Wanted;

/// Fills in what is `wanted` of each of `units`, which come after those that they need. Of those that
/// are to be whole, that is everything.
pub(super) fn find(units: &mut [Prepared], is_whole: impl Fn(&Prepared) -> bool) {
    // Each use of a variable, with the number of arguments if it is a call.
    let mut uses: FxHashMap<UnitId, Vec<(Label, Option<usize>)>> = FxHashMap::default();
    for prepared in units.iter_mut().rev() {
        let Prepared { unit, code, linkage, .. } = &*prepared;
        let procedure_of = |label: Label| match linkage.globals[&label] {
            Global::Procedure(index) => Some(index),
            Global::Slot { .. } => None,
        };
        let (mut unvisited, mut wanted) = (FxHashMap::default(), BTreeSet::new());
        for (label, value) in &code.body {
            match label.filter(|&label| procedure_of(label).is_some()) {
                Some(label) => _ = unvisited.insert(label, value),
                None => note_uses(value, &mut uses),
            }
        }
        if is_whole(prepared) {
            uses.entry(unit.id).or_default().extend(unvisited.keys().map(|&label| (label, None)));
        }
        while let Some((label, count)) = uses.get_mut(&unit.id).and_then(Vec::pop) {
            let Some(index) = procedure_of(label) else { continue };
            let clause = count.and_then(|count| linkage.procedures[index].clause_for(count));
            wanted.insert(
                clause.map_or(Wanted::Procedure(index), |it| Wanted::Function(it.function)),
            );
            unvisited.remove(&label).into_iter().for_each(|value| note_uses(value, &mut uses));
        }
        prepared.wanted = wanted.into_iter().collect();
    }
}

fn note_uses(code: &Expr, uses: &mut FxHashMap<UnitId, Vec<(Label, Option<usize>)>>) {
    let mut note = |label: Label, count| uses.entry(label.unit).or_default().push((label, count));
    match code {
        Expr::Reference(Variable::Global(label)) => note(*label, None),
        Expr::Call(callee, arguments, _) if matches!(**callee, Expr::Reference(_)) => {
            if let Expr::Reference(Variable::Global(label)) = **callee {
                note(label, Some(arguments.len()));
            }
            arguments.iter().for_each(|argument| note_uses(argument, uses));
        }
        _ => code.for_each_child(|child| note_uses(child, uses)),
    }
}
