//! Which values each point of a function still needs: what a frame must save, and what a piece of
//! the function must be passed. The values in a closure count one by one, so that a frame need keep
//! nothing alive that is dead.

use std::collections::BTreeSet;

use cargo_scheme_expander::core::Var;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Block, Exit, Function, Label, Loop, Step};

/// A variable, or with an index a value in the closure that it holds.
pub(crate) type Place = (Var, Option<usize>);

/// Places, and the labels that can still be jumped to.
type Live = BTreeSet<Place>;

#[derive(Default)]
pub(crate) struct Liveness {
    /// At each label, and after each call by its result; with the parameters or result that are used.
    at: FxHashMap<Var, Live>,
    parameters: FxHashMap<Label, Vec<Var>>,
    /// The labels that are jumped to from after a call or a cut, or from inside another loop.
    far: FxHashSet<Label>,
    changed: bool,
}

impl Liveness {
    /// For a function that has not been split.
    pub fn of(function: &Function) -> Liveness {
        let mut liveness = Liveness { changed: true, ..Liveness::default() };
        // What is live at a loop's head is known only after its body, so go on until nothing grows.
        while std::mem::take(&mut liveness.changed) {
            let live = liveness.head(&function.code);
            // To start the function again takes its whole closure.
            liveness.record(function.code.label, &live.iter().map(|it| (it.0, None)).collect());
        }
        liveness
    }

    pub fn is_live_at(&self, point: Var, var: Var) -> bool {
        self.at[&point].contains(&(var, None))
    }

    pub fn is_far(&self, label: Label) -> bool {
        self.far.contains(&label)
    }

    /// The parameters of `label`, and whether each is used.
    pub fn parameters(&self, label: Label) -> impl Iterator<Item = (Var, bool)> {
        self.parameters[&label].iter().map(move |&var| (var, self.is_live_at(label, var)))
    }

    /// What is live at a label or after a call, but for what is bound there. It is in order.
    pub fn free_at(&self, point: Var) -> Vec<Place> {
        let bound = self.parameters.get(&point).map_or(&[][..], Vec::as_slice);
        let is_free = |(var, _): &Place| {
            *var != point && !bound.contains(var) && !self.parameters.contains_key(var)
        };
        self.at[&point].iter().copied().filter(is_free).collect()
    }

    /// The labels outside the loop at `label` that it jumps to.
    pub fn exits(&self, label: Label) -> impl Iterator<Item = Label> {
        let live = self.at[&label].iter().map(|place| place.0);
        live.filter(move |it| *it != label && self.parameters.contains_key(it))
    }

    fn record(&mut self, point: Var, live: &Live) {
        let known = self.at.entry(point).or_default();
        if known != live {
            known.clone_from(live);
            self.changed = true;
        }
    }

    /// Notes that the code which needs `live` is in a piece of its own.
    fn separate(&mut self, live: &Live) {
        for (label, _) in live.iter().filter(|it| self.parameters.contains_key(&it.0)) {
            self.changed |= self.far.insert(*label);
        }
    }

    fn head(&mut self, code: &Loop) -> Live {
        self.parameters.entry(code.label).or_insert_with(|| code.parameters.clone());
        self.at.entry(code.label).or_default();
        let mut live = self.block(&code.body);
        live.remove(&(code.label, None));
        live
    }

    /// What a jump needs: the arguments whose parameters are used, and what is free at the label.
    fn jump(&self, label: Label, arguments: &[Atom]) -> Live {
        let mut live = self.at[&label].clone();
        let passed = self.parameters[&label].iter().zip(arguments);
        let passed = passed.filter(|(parameter, _)| bind(&mut live, **parameter));
        let passed: Vec<_> = passed.map(|(_, argument)| argument).collect();
        read(&mut live, passed);
        live
    }

    fn block(&mut self, block: &Block) -> Live {
        let mut live = Live::new();
        match &block.exit {
            Exit::Jump(label, arguments) => {
                live = self.jump(*label, arguments);
                live.insert((*label, None));
            }
            Exit::Loop(inner, arguments) => {
                let at_head = self.head(inner);
                self.record(inner.label, &at_head);
                live = self.jump(inner.label, arguments);
                self.separate(&live);
            }
            exit => read(&mut live, exit.operands()),
        }
        block.steps.iter().rev().for_each(|step| self.step(step, &mut live));
        live
    }

    fn step(&mut self, step: &Step, live: &mut Live) {
        match step {
            Step::Do { result, .. } => _ = bind(live, *result),
            Step::Call { result, .. } => {
                self.record(*result, live);
                self.separate(live);
                bind(live, *result);
            }
            Step::Join { label, parameters, body } => {
                self.parameters.entry(*label).or_insert_with(|| parameters.clone());
                self.record(*label, live);
                if self.is_far(*label) {
                    self.separate(live);
                }
                *live = self.block(body);
                live.remove(&(*label, None));
                return;
            }
            Step::Poll(label) => live.extend(&self.at[label]),
            Step::Cut(label) => {
                self.parameters.entry(*label).or_default();
                self.record(*label, live);
                self.separate(live);
            }
            Step::Branch { .. } | Step::Checkpoint(_) => {}
        }
        live.extend(step.child().map(|child| self.block(child)).unwrap_or_default());
        read(live, step.operands());
    }
}

fn read<'a>(live: &mut Live, atoms: impl IntoIterator<Item = &'a Atom>) {
    live.extend(atoms.into_iter().filter_map(|atom| match *atom {
        Atom::Var(var) => Some((var, None)),
        Atom::Captured(closure, index) => Some((closure, Some(index))),
        _ => None,
    }));
}

/// Takes `var` and the values in it out of `live`, and tells whether any was there.
fn bind(live: &mut Live, var: Var) -> bool {
    let places: Vec<_> = live.range((var, None)..=(var, Some(usize::MAX))).copied().collect();
    places.iter().for_each(|place| _ = live.remove(place));
    !places.is_empty()
}
