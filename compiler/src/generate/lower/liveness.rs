//! Which variables each point of a function still needs: what a frame must save, and what a piece
//! of the function must be passed. Nothing dead is saved, so a frame keeps no garbage alive.

use std::collections::BTreeSet;

use cargo_scheme_expander::core::Var;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ir::{Atom, Block, Exit, Function, Label, Loop, Step};

/// Variables, and the labels that can still be jumped to.
type Live = BTreeSet<Var>;

#[derive(Default)]
pub(crate) struct Liveness {
    /// At each label, and after each call by its result; with the parameters or result that are used.
    at: FxHashMap<Var, Live>,
    parameters: FxHashMap<Label, Vec<Var>>,
    used: FxHashSet<Var>,
    /// The labels that are jumped to from after a call or a cut, or from inside another loop.
    far: FxHashSet<Label>,
    changed: bool,
}

impl Liveness {
    pub fn of(function: &Function) -> Liveness {
        let mut liveness = Liveness { changed: true, ..Liveness::default() };
        // What is live at a loop's head is known only after its body, so go on until nothing grows.
        while std::mem::take(&mut liveness.changed) {
            liveness.head(&function.code);
        }
        liveness
    }

    pub fn is_used(&self, var: Var) -> bool {
        self.used.contains(&var)
    }

    pub fn is_live_at(&self, point: Var, var: Var) -> bool {
        self.at[&point].contains(&var)
    }

    pub fn is_far(&self, label: Label) -> bool {
        self.far.contains(&label)
    }

    /// The parameters of `label`, and whether each is used.
    pub fn parameters(&self, label: Label) -> impl Iterator<Item = (Var, bool)> {
        self.parameters[&label].iter().map(move |var| (*var, self.at[&label].contains(var)))
    }

    /// What is live at a label or after a call, but for what is bound there.
    pub fn free_at(&self, point: Var) -> Vec<Var> {
        let bound = self.parameters.get(&point).map_or(&[][..], Vec::as_slice);
        let is_free =
            |var: &Var| *var != point && !bound.contains(var) && !self.parameters.contains_key(var);
        self.at[&point].iter().copied().filter(is_free).collect()
    }

    /// The labels outside the loop at `label` that it jumps to.
    pub fn exits(&self, label: Label) -> impl Iterator<Item = Label> {
        self.at[&label]
            .iter()
            .copied()
            .filter(move |it| *it != label && self.parameters.contains_key(it))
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
        for label in live.iter().filter(|it| self.parameters.contains_key(it)) {
            self.changed |= self.far.insert(*label);
        }
    }

    fn read(&mut self, live: &mut Live, atoms: &[Atom]) {
        for var in atoms.iter().filter_map(|atom| atom.var()) {
            live.insert(var);
            self.used.insert(var);
        }
    }

    fn head(&mut self, code: &Loop) {
        self.parameters.entry(code.label).or_insert_with(|| code.parameters.clone());
        self.at.entry(code.label).or_default();
        let mut live = self.block(&code.body);
        live.remove(&code.label);
        self.record(code.label, &live);
    }

    /// What a jump needs: the arguments whose parameters are used, and what is free at the label.
    fn jump(&mut self, label: Label, arguments: &[Atom]) -> Live {
        let mut live = self.at[&label].clone();
        let passed = self.parameters[&label]
            .iter()
            .zip(arguments)
            .filter(|(parameter, _)| live.remove(parameter));
        let passed: Vec<Atom> = passed.map(|(_, argument)| *argument).collect();
        self.read(&mut live, &passed);
        live
    }

    fn block(&mut self, block: &Block) -> Live {
        let mut live = Live::new();
        match &block.exit {
            Exit::Return(atom) => self.read(&mut live, &[*atom]),
            Exit::TailCall(call) => self.read(&mut live, &call.operands),
            Exit::Raise(_, operands, _) => self.read(&mut live, operands),
            Exit::Jump(label, arguments) => {
                live = self.jump(*label, arguments);
                live.insert(*label);
            }
            Exit::Loop(inner, arguments) => {
                self.head(inner);
                live = self.jump(inner.label, arguments);
                self.separate(&live);
            }
        }
        block.steps.iter().rev().for_each(|step| self.step(step, &mut live));
        live
    }

    fn step(&mut self, step: &Step, live: &mut Live) {
        match step {
            Step::Do { result, operation, operands } => {
                if live.remove(result) || !operation.is_read() {
                    self.read(live, operands);
                }
            }
            Step::Call { result, call } => {
                self.record(*result, live);
                self.separate(live);
                live.remove(result);
                self.read(live, &call.operands);
            }
            Step::Branch { test, then } => {
                live.extend(self.block(then));
                self.read(live, &test.operands);
            }
            Step::Join { label, parameters, body } => {
                self.parameters.entry(*label).or_insert_with(|| parameters.clone());
                self.record(*label, live);
                if self.is_far(*label) {
                    self.separate(live);
                }
                *live = self.block(body);
                live.remove(label);
            }
            Step::Poll(label) => live.extend(&self.at[label]),
            Step::Cut(label) => {
                self.parameters.entry(*label).or_default();
                self.record(*label, live);
                self.separate(live);
            }
        }
    }
}
