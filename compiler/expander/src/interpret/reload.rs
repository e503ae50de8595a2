//! Putting a new version of a library in the place of the old, in a heap where that may have run.

use std::collections::VecDeque;

use cargo_scheme_runtime::syntax::{Label, Name};
use rustc_hash::FxHashMap;

use super::Instances;
use crate::module::Unit;

impl Instances {
    /// `new` takes over the variables of `old` by their names, so that code which has been made already
    /// sees what it defines. It is interpreted, even if `old` was compiled.
    pub fn replace(&mut self, old: &Unit, new: &Unit) {
        let mut places = FxHashMap::<Name, VecDeque<_>>::default();
        for (label, name) in scheme_variables(old) {
            places.entry(name).or_default().push_back(self.globals.get(&label).copied());
        }
        for (label, name) in scheme_variables(new) {
            let place = places.get_mut(&name).and_then(VecDeque::pop_front).flatten();
            self.globals.extend(place.map(|root| (label, root)));
        }
        let mut procedures = Vec::new();
        for definition in &new.code.rust.definitions {
            let same = old.code.rust.definitions.iter().find(|it| it.key() == definition.key());
            procedures.extend(same.map(|it| (definition.variable, self.value_of(it.variable))));
        }
        self.compiled.retain(|it| it.unit != old.id.0);
        procedures.into_iter().for_each(|(label, procedure)| self.assign(label, procedure));
        self.cx.remove_instance(old.id.instance());
    }
}

/// Not those that hold the procedures of `define-rust`, which last only while their text is the same.
fn scheme_variables(unit: &Unit) -> impl Iterator<Item = (Label, Name)> {
    let rust = &unit.code.rust.definitions;
    unit.variables().filter(|(label, _)| rust.iter().all(|it| it.variable != *label))
}
