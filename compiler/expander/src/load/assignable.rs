//! The tower lets a program assign its standard bindings, which are constants to all other code.
//!
//! ```scheme
//! (import scheme)
//! (set! abs -)
//! ```
//!
//! Few programs do, so a session assumes that none is assigned. If that proves wrong it starts over,
//! with a stand-in for the language that has variables of its own for just those names.

use cargo_scheme_runtime::syntax::{Label, Name};

use super::Session;
use crate::core::{Expr, Variable};
use crate::diagnostic::Result;
use crate::dialect::ASSIGNABLE_LANGUAGE;
use crate::expand;
use crate::module::{Assigners, ExpandTime, LibraryName, Meaning, Unit};

fn stand_in_name() -> LibraryName {
    LibraryName::new(&[ASSIGNABLE_LANGUAGE, &["assigned"]].concat())
}

impl Session {
    /// Does `work`, and does it again in a new session while it fails for want of an assignable binding.
    pub(super) fn settling<T>(
        &mut self,
        mut work: impl FnMut(&mut Session) -> Result<T>,
    ) -> Result<T> {
        loop {
            let known = self.assigned.len();
            match work(self) {
                Err(_) if self.assigned.len() > known => self.start_over()?,
                outcome => return outcome,
            }
        }
    }

    pub(super) fn note_assignment(&mut self, label: Label) {
        let language = self.units.get(LibraryName::new(ASSIGNABLE_LANGUAGE).unit_id());
        let exports = language.iter().flat_map(|it| &it.interface.exports);
        let names = exports.filter(|it| it.1 == label && !self.assigned.contains(&it.0));
        self.assigned.extend(names.map(|it| it.0).collect::<Vec<_>>());
    }

    /// The library to use for the language `name`.
    pub(super) fn stand_in_for(&self, name: &LibraryName) -> LibraryName {
        let stand_in = name.is(ASSIGNABLE_LANGUAGE).then(stand_in_name);
        stand_in.filter(|it| self.units.get(it.unit_id()).is_some()).unwrap_or_else(|| name.clone())
    }

    fn start_over(&mut self) -> Result<()> {
        let fresh =
            Session::new(self.files.host.clone(), &self.options, self.files.library_dirs.clone());
        let old = std::mem::replace(self, fresh);
        (self.assigned, self.job.notes) = (old.assigned, old.job.notes.map(|_| Default::default()));
        old.editing.into_iter().for_each(|editing| self.resume_editing(editing));

        let language = self.library(&LibraryName::new(ASSIGNABLE_LANGUAGE), None)?;
        let mut unit = Unit::empty(stand_in_name());
        unit.imports.push((language.name.clone(), language.fingerprint));
        unit.interface.expand_time.push(ExpandTime::Visit(language.id));
        (unit.interface.assigners, unit.interface.has_effects) = (Assigners::Importers, true);
        for &(name, label) in &language.interface.exports {
            let label = if self.assigned.contains(&name) {
                self.add_variable(&mut unit, name, label)
            } else {
                label
            };
            unit.interface.exports.push((name, label));
        }
        unit.expect_assignments(unit.interface.assignable.clone());
        self.units.add(unit.sealed());
        Ok(())
    }

    /// Gives `unit` a variable that starts out with the value of `standard`.
    fn add_variable(&self, unit: &mut Unit, name: Name, standard: Label) -> Label {
        let label = Label { unit: unit.id, index: unit.code.var_limit, is_top_level: true };
        let value = expand::primitive_of(standard).map(Expr::Primitive);
        if let Some(owner) =
            self.units.get(standard.unit).filter(|it| !unit.code.invokes.contains(&it.id))
        {
            unit.code.invokes.push(owner.id);
            unit.evaluation.need = unit.evaluation.need.max(owner.evaluation.need);
        }
        unit.code
            .body
            .push((Some(label), value.unwrap_or(Expr::Reference(Variable::Global(standard)))));
        unit.code.var_limit += 1;
        unit.interface.meanings.push((label.index, Meaning::Variable(name)));
        unit.interface.assignable.push(label);
        label
    }
}
