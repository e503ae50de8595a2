//! Expanding again the libraries whose files have changed, for the REPL.
//!
//! A new version has the id of the old one, but its labels start where those of the old one ended. So
//! syntax that is left from the old version can never mean something else by a label.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Session;
use crate::diagnostic::Result;
use crate::module::Unit;

/// Two versions of one library.
pub(crate) struct Replacement {
    pub old: Rc<Unit>,
    pub new: Rc<Unit>,
}

impl Session {
    /// Replaces each library that has changed, or that imports one which has. Each comes after its imports.
    /// If any has an error, none is replaced.
    pub(crate) fn reload(&mut self) -> Result<Vec<Replacement>> {
        self.forget_files();
        let before = (self.units.clone(), self.first_labels.clone());
        let all = self.libraries_in_files().into_iter();
        let replacements: Result<_> = all.filter_map(|old| self.renew(old).transpose()).collect();
        if replacements.is_err() {
            (self.units, self.first_labels) = before;
        }
        replacements
    }

    fn libraries_in_files(&self) -> Vec<Rc<Unit>> {
        let mut all = Vec::from_iter(self.units.all().filter(|unit| !unit.is_standard));
        all.sort_by_cached_key(|unit| unit.name.to_string());
        let (mut seen, mut order) = (FxHashSet::default(), Vec::new());
        all.into_iter().for_each(|unit| self.gather(unit, &mut seen, &mut order));
        let is_declared = |unit: &Unit| self.job.declarations.iter().any(|it| it.1.id == unit.id);
        order.retain(|unit| !unit.is_standard && !unit.is_program && !is_declared(unit));
        order.retain(|unit| self.find_file(&unit.name).is_some());
        order
    }

    /// Only an expansion can tell whether a library has changed, since it may include or read any file.
    fn renew(&mut self, old: Rc<Unit>) -> Result<Option<Replacement>> {
        if self.expand_new_version(&old)?.fingerprint == old.fingerprint {
            self.units.add(old);
            return Ok(None);
        }
        self.first_labels.insert(old.id, old.code.var_limit);
        Ok(Some(Replacement { new: self.expand_new_version(&old)?, old }))
    }

    fn expand_new_version(&mut self, library: &Unit) -> Result<Rc<Unit>> {
        self.units.remove(library.id);
        self.library(&library.name, None)
    }
}
