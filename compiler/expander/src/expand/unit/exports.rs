//! What a unit offers to its importers: its exports, and what its macros may reach.

use cargo_scheme_runtime::syntax::{Label, Name, Syntax};
use rustc_hash::FxHashMap;

use crate::diagnostic::{Diagnostic, Result};
use crate::expand::binding::Binding;
use crate::expand::{Expander, name_of};
use crate::module::{Assigners, Export, Meaning, ModuleBinding};

impl Expander<'_> {
    /// The `exported` labels, and all that `indirect-export` leads to from them. Sorted.
    pub fn reachable(&self, mut exported: Vec<Label>) -> Result<Vec<Label>> {
        let own =
            |identifier: &Syntax| identifier.resolve().filter(|label| label.unit == self.unit.id);
        let mut listed: FxHashMap<Label, Vec<Label>> = FxHashMap::default();
        for (keyword, others) in &self.unit.indirect_exports {
            let is_macro = |label: &Label| {
                matches!(self.registry.bindings.get(label), Some(Binding::Macro(_)))
            };
            let missing = |it: &Syntax, what| {
                self.error(it, format!("`{}` is not {what} in this library", name_of(it)))
            };
            let keyword = own(keyword)
                .filter(is_macro)
                .ok_or_else(|| missing(keyword, "defined as a macro"))?;
            for other in others {
                listed
                    .entry(keyword)
                    .or_default()
                    .push(own(other).ok_or_else(|| missing(other, "defined"))?);
            }
        }
        let mut next = 0;
        while let Some(label) = exported.get(next) {
            exported.extend(listed.remove(label).unwrap_or_default());
            next += 1;
        }
        exported.sort();
        Ok(exported)
    }

    /// The unit's own run-time variables among `labels`, and among the exports of the modules there.
    pub fn own_variables(&self, mut labels: Vec<Label>) -> Vec<Label> {
        let mut variables = Vec::new();
        while let Some(label) = labels.pop() {
            match self.registry.bindings.get(&label) {
                Some(Binding::Variable(..)) => variables.push(label),
                Some(Binding::Module(interface)) => {
                    if let ModuleBinding::Exports(_, exports) = &**interface {
                        labels.extend(exports.iter().map(|export| export.1));
                    }
                }
                _ => {}
            }
        }
        variables.sort();
        variables.dedup();
        variables
    }

    /// The error for an export that its module does not bind.
    pub fn not_defined(&self, identifier: &Syntax) -> Box<Diagnostic> {
        let name = name_of(identifier);
        if identifier.wrap.phase_mismatch(name).is_some() {
            return self.unbound(identifier);
        }
        let mut error =
            self.error(identifier, format!("`{name}` is exported, but not defined or imported"));
        if self.unit.recovery.may_lack_exports {
            return error.echo();
        }
        error.missing = Some(name);
        error.suggest(name, identifier.wrap.visible_names())
    }

    pub fn exports(&mut self, exports: impl Iterator<Item = Export>) -> Result<Vec<(Name, Label)>> {
        let mut labels: FxHashMap<Name, Label> = FxHashMap::default();
        for Export { identifier, name } in exports {
            let own_name = name_of(&identifier);
            self.unit.usage.looked_up.insert(own_name);
            let label = match identifier.resolve() {
                Some(label) => label,
                None if self.context.policy.freezes_templates => {
                    let label = self.new_label(true);
                    self.unit.meanings.push((label.index, Meaning::Unbound(own_name)));
                    *labels.entry(name).or_insert(label)
                }
                None => {
                    if self.unit.recovery.may_lack_exports {
                        // Its uses in the module have failed for the same reason.
                        self.unit.recovery.doubts.add_name(own_name);
                    }
                    self.recover(self.not_defined(&identifier))?;
                    continue;
                }
            };
            self.index_export(&identifier, label, name);
            if self.context.policy.assigners == Assigners::None
                && let Some(&span) = self.unit.assignments.get(&label)
            {
                let message = format!("`{own_name}` is exported, so it cannot be assigned");
                let error =
                    Diagnostic::new(message, span).related(identifier.span, "exported here");
                self.recover(error.help("export a procedure that reads it instead"))?;
            }
            if labels.insert(name, label).is_some_and(|other| other != label) {
                self.recover(
                    self.error(&identifier, format!("two bindings are exported as `{name}`")),
                )?;
            }
        }
        let mut exports: Vec<_> = labels.into_iter().collect();
        exports.sort();
        Ok(exports)
    }
}
