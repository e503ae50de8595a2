//! Makes a failing program small. Each step keeps to types and effects, so the program stays one
//! whose result the standards fix.

use std::collections::HashSet;

use crate::program::{Expression, Piece, Program, mentions};
use crate::types::includes;

/// Candidates are tried together, since most of a small build's time is fixed.
const CANDIDATES_PER_BUILD: usize = 40;
const MOST_BUILDS: usize = 60;

/// `first_failing` gives the index of a program that still fails.
pub fn shrink(
    mut program: Program,
    first_failing: impl Fn(&[Program]) -> Option<usize>,
) -> Program {
    let mut tried = HashSet::new();
    for _ in 0..MOST_BUILDS {
        let length = program.modules().concat().len();
        let mut candidates: Vec<_> =
            variants(&program).into_iter().map(|it| (it.modules().concat(), it)).collect();
        candidates.sort_by_key(|(text, _)| text.len());
        let is_new =
            |(text, _): &(String, Program)| text.len() < length && tried.insert(text.clone());
        let batch = candidates.into_iter().filter(is_new).take(CANDIDATES_PER_BUILD);
        let mut batch: Vec<_> = batch.map(|(_, candidate)| candidate).collect();
        if batch.is_empty() {
            break;
        }
        if let Some(index) = first_failing(&batch) {
            program = batch.swap_remove(index);
        }
    }
    program
}

/// Every program that differs from `program` by one simplification.
fn variants(program: &Program) -> Vec<Program> {
    let mut variants = Vec::new();
    let mut vary = |change: &dyn Fn(&mut Program)| {
        let mut variant = program.clone();
        change(&mut variant);
        variants.push(variant);
    };
    for (index, step) in program.steps.iter().enumerate() {
        vary(&|it| drop(it.steps.remove(index)));
        for simpler in simplifications(step, program) {
            vary(&|it| it.steps[index] = simpler.clone());
        }
    }
    if let Some(top_level) = &program.top_level {
        vary(&|it| it.top_level = None);
        for simpler in simplifications(top_level, program) {
            vary(&|it| it.top_level = Some(simpler.clone()));
        }
    }
    for (index, (_, definition)) in program.definitions.iter().enumerate() {
        for simpler in simplifications(definition, program) {
            vary(&|it| it.definitions[index].1 = simpler.clone());
        }
    }
    variants
}

fn simplifications(whole: &Expression, program: &Program) -> Vec<Expression> {
    let mut found = Vec::new();
    if let Some((_, text)) = program.simplest.iter().find(|it| includes(whole.wanted, it.0)) {
        let pieces = vec![Piece::Text(text.clone())];
        found.push(Expression { offer: None, pieces, ..whole.clone() });
    }
    let stands_in = |part: &&Expression| {
        let needs_nothing_between = |it: &&Expression| {
            it.offer.is_none_or(|offer| !(whole.scope..part.scope).contains(&offer))
        };
        let fits = includes(whole.wanted, part.wanted)
            || whole.wanted == "many" && includes("any", part.wanted);
        whole.wanted != "define"
            && fits
            && part.allowed <= whole.allowed
            && parts(part).iter().all(needs_nothing_between)
    };
    found.extend(parts(whole).into_iter().skip(1).filter(stands_in).cloned());

    for (index, piece) in whole.pieces.iter().enumerate() {
        let Piece::Inner(inner) = piece else { continue };
        let with = |piece| {
            let mut changed = whole.clone();
            changed.pieces[index] = piece;
            changed
        };
        let without = with(Piece::Text(String::new()));
        if inner.wanted == "define" && !mentions(&without.text(), &inner.names) {
            found.push(without);
        }
        found.extend(simplifications(inner, program).into_iter().map(Piece::Inner).map(with));
    }
    found
}

/// `whole`, and then all the expressions inside it.
fn parts(whole: &Expression) -> Vec<&Expression> {
    let inside = whole.pieces.iter().flat_map(|piece| match piece {
        Piece::Inner(inner) => parts(inner),
        Piece::Text(_) => Vec::new(),
    });
    [whole].into_iter().chain(inside).collect()
}
