//! What a top level binds of a library that the REPL itself has imported, or has reloaded.

use cargo_scheme_runtime::syntax::{Label, Name, Wrap};
use rustc_hash::FxHashMap;

use super::Namespace;
use crate::module::Unit;

impl Namespace {
    /// Binds each export of `library` under its own name.
    pub fn import_all(&self, library: &Unit) {
        library.interface.exports.iter().for_each(|&(name, label)| self.bind(name, label));
    }

    /// Makes each name that means an export of an old version mean that of the new, however it was imported.
    /// If a library had been imported whole, its new exports are bound too, unless those names are defined here.
    pub fn follow<'a>(&self, versions: impl Iterator<Item = (&'a Unit, &'a Unit)>) {
        let context = self.context.borrow().clone();
        let (mut successors, mut additions) = (FxHashMap::default(), Vec::new());
        for (old, new) in versions {
            let exports = &old.interface.exports;
            for &(name, label) in exports.iter().filter(|export| export.1.unit == old.id) {
                let successor = successors.entry(label).or_insert(None);
                *successor = successor.or(new.export(name.as_str()));
            }
            let is_bound = |it: &(Name, Label)| context.resolve(it.0) == Some(it.1);
            let is_hidden = |it: &(Name, Label)| self.defines(it.0);
            if exports.iter().any(is_bound)
                && exports.iter().all(|it| is_bound(it) || is_hidden(it))
            {
                additions.extend(new.interface.exports.iter().filter(|it| !is_hidden(it)));
            }
        }
        context.relabel(&|label| successors.get(&label).copied().unwrap_or(Some(label)));
        additions.into_iter().for_each(|&(name, label)| self.bind(name, label));
    }

    fn defines(&self, name: Name) -> bool {
        let (label, open) = (self.context.borrow().resolve(name), self.open.borrow());
        label.zip(open.as_ref()).is_some_and(|(label, it)| it.scope.variables.contains(&label))
    }

    fn bind(&self, name: Name, label: Label) {
        if let Some(definitions) = &*self.open.borrow() {
            definitions.scope.level(0).bind(name, &Wrap::default(), label);
        }
    }
}
