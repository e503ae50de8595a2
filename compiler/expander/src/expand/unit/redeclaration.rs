//! Modules that are declared again. Each declaration is a unit, and the last stands for them all.
//!
//! It takes over the variables of the earlier ones (see `binding/define.rs`), runs in their place, and
//! replaces the macros that they export.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Syntax, UnitId};
use rustc_hash::FxHashSet;

use crate::core::Expr;
use crate::diagnostic::Result;
use crate::expand::Expander;
use crate::module::{ExpandTime, Meaning, Unit};

impl Expander<'_> {
    /// Whether a later declaration may run in the place of this unit, which then defines nothing.
    pub fn is_redeclarable(&self, id: UnitId) -> bool {
        self.units().get(id).is_some_and(|unit| unit.interface.locations.is_some())
    }

    /// Every declaration of the module that `id` declares, oldest first, if it may have several.
    fn versions(&self, id: UnitId) -> impl Iterator<Item = &Rc<Unit>> {
        let all = if self.is_redeclarable(id) { &self.job().declarations[..] } else { &[] };
        let name = all.iter().find(|(_, unit)| unit.id == id).map(|(name, _)| name);
        all.iter().filter(move |(other, _)| Some(other) == name).map(|(_, unit)| unit)
    }

    /// What a later declaration exports in the place of the macro `label`.
    pub fn replacement(&self, label: Label) -> Option<Label> {
        let mut versions = self.versions(label.unit).skip_while(|unit| unit.id != label.unit);
        let old = versions.next()?;
        if let Meaning::Variable(_) = old.meaning(label.index)? {
            return None;
        }
        let &(name, _) = old.interface.exports.iter().find(|export| export.1 == label)?;
        let own_export = |unit: &Rc<Unit>| {
            unit.interface
                .exports
                .iter()
                .find(|it| it.0 == name && it.1.unit == unit.id)
                .map(|it| it.1)
        };
        versions.filter_map(own_export).last()
    }

    /// The names along the imports, of any phase, by which `new` would come to need the module that
    /// it declares again. `old` is the declaration so far.
    pub fn cycle_of_imports(&self, new: &Unit, old: &Unit) -> Option<Vec<String>> {
        let (mut seen, mut chains) = (FxHashSet::default(), vec![vec![new]]);
        while let Some(chain) = chains.pop() {
            for step in &chain.last()?.interface.expand_time {
                let &ExpandTime::Visit(id) = step else { continue };
                let import = self.versions(id).last().or(self.units().get(id))?;
                let longer = [&chain[..], &[import]].concat();
                if import.id == old.id {
                    return Some(longer.iter().map(|unit| unit.name.written()).collect());
                } else if !import.is_standard && seen.insert(import.id) {
                    chains.push(longer);
                }
            }
        }
        None
    }

    /// Puts `new` in the place of `old` for expand-time code. It runs at once if `old` has.
    pub fn supersede(&mut self, old: UnitId, new: UnitId) -> Result<()> {
        let versions: Vec<_> = self.versions(old).map(|unit| unit.id).collect();
        self.registry.bindings.retain(|label, _| !versions.contains(&label.unit));
        let instances = [old, new].map(|unit| Expr::immediate(self.instance_of(unit)));
        let code = Expr::primitive("%redeclare", instances.into(), None);
        self.evaluate(&code, &Syntax::list(Vec::new(), self.context.span)).map(drop)
    }

    /// Tells a new expansion of all that has been declared again so far.
    pub fn recall_redeclarations(&mut self) -> Result<()> {
        let with_successor = |(_, old): &(_, Rc<Unit>)| {
            Some((old.id, self.versions(old.id).skip_while(|it| it.id != old.id).nth(1)?.id))
        };
        let pairs: Vec<_> = self.job().declarations.iter().filter_map(with_successor).collect();
        pairs.into_iter().try_for_each(|(old, new)| self.supersede(old, new))
    }
}
