//! From import sets to the bindings that they give.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Syntax, Wrap};
use rustc_hash::FxHashMap;

use super::{Import, ImportSet, Job, LibraryName, Unit};
use crate::diagnostic::{Diagnostic, Result};

type Bindings = Vec<(Name, Label)>;

impl Job<'_, '_> {
    /// Loads what `imports` name. Gives a rib of their bindings, and the unit of each.
    pub fn import_all(&mut self, imports: &[Import]) -> Result<(Rc<Rib>, Vec<Rc<Unit>>)> {
        let (rib, mut units) = (Rc::new(Rib::default()), Vec::new());
        let mut origins: FxHashMap<Name, &LibraryName> = FxHashMap::default();
        for import in imports {
            let (unit, bindings) = self.import_set(&import.set)?;
            let library = import.set.library();
            for (name, label) in bindings {
                let first = *origins.entry(name).or_insert(library);
                if rib.bind(name, &Wrap::default(), label).is_some_and(|old| old != label) {
                    let message = format!(
                        "`{name}` is imported from `{first}` and from `{library}`, with different meanings"
                    );
                    return Err(Diagnostic::new(message, import.span)
                        .help(format!("leave one out, as in `(except {library} {name})`")));
                }
            }
            units.push(unit);
        }
        Ok((rib, units))
    }

    fn import_set(&mut self, set: &ImportSet) -> Result<(Rc<Unit>, Bindings)> {
        let (unit, mut bindings) = match set {
            ImportSet::Library(name, version, span) => {
                let unit = self.import(name, *span)?;
                if !version.accepts(&unit.version) {
                    let found: Vec<_> = unit.version.iter().map(u64::to_string).collect();
                    let message = format!(
                        "`{name}` has version ({}), which is not one asked for",
                        found.join(" ")
                    );
                    return Err(Diagnostic::new(message, *span));
                }
                (Rc::clone(&unit), unit.exports.clone())
            }
            ImportSet::Only(inner, _)
            | ImportSet::Except(inner, _)
            | ImportSet::Prefix(inner, _)
            | ImportSet::Rename(inner, _) => self.import_set(inner)?,
        };
        let lookup = |bindings: &[(Name, Label)], identifier: &Syntax| {
            let found = bindings.iter().find(|(name, _)| identifier.as_identifier() == Some(*name));
            found.copied().ok_or_else(|| not_exported(set, identifier, bindings))
        };
        match set {
            ImportSet::Library(..) => {}
            ImportSet::Only(_, wanted) => {
                bindings = wanted
                    .iter()
                    .map(|identifier| lookup(&bindings, identifier))
                    .collect::<Result<_>>()?;
            }
            ImportSet::Except(_, unwanted) => {
                let unwanted: Vec<_> =
                    unwanted.iter().map(|it| lookup(&bindings, it)).collect::<Result<_>>()?;
                bindings.retain(|binding| !unwanted.contains(binding));
            }
            ImportSet::Prefix(_, prefix) => {
                bindings
                    .iter_mut()
                    .for_each(|(name, _)| *name = Name::new(&format!("{prefix}{name}")));
            }
            ImportSet::Rename(_, renames) => {
                let old: Vec<_> =
                    renames.iter().map(|(old, _)| lookup(&bindings, old)).collect::<Result<_>>()?;
                bindings.retain(|binding| !old.contains(binding));
                bindings
                    .extend(renames.iter().zip(old).map(|((_, new), (_, label))| (*new, label)));
            }
        }
        Ok((unit, bindings))
    }
}

fn not_exported(
    set: &ImportSet,
    identifier: &Syntax,
    bindings: &[(Name, Label)],
) -> Box<Diagnostic> {
    let name = identifier.as_identifier().unwrap_or(Name::new("?"));
    Diagnostic::new(format!("`{}` does not export `{name}`", set.library()), identifier.span)
        .label("not in this import set")
        .suggest(name, bindings.iter().map(|binding| binding.0))
}
