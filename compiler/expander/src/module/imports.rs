//! From import sets to the bindings that they give.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Span, Syntax, Wrap};
use rustc_hash::FxHashMap;

use super::{Import, ImportSet, Job, LibraryName, Origin, Unit, VersionReference};
use crate::diagnostic::{Diagnostic, Result};

/// A binding on its way in: its name and marks in the importer, and what it is.
#[derive(Clone)]
pub(crate) struct Imported {
    pub name: Name,
    pub marks: Wrap,
    pub label: Label,
}

impl Unit {
    pub(crate) fn exports_in(&self, marks: &Wrap) -> Vec<Imported> {
        self.exports
            .iter()
            .map(|&(name, label)| Imported { name, marks: marks.clone(), label })
            .collect()
    }
}

impl Job<'_, '_> {
    /// Loads the libraries of a module's header. Gives a rib of their bindings, and the unit of each.
    pub fn import_all(
        &mut self,
        imports: &[Import],
        declares_phases: bool,
    ) -> Result<(Rc<Rib>, Vec<Rc<Unit>>)> {
        let (rib, mut units) = (Rc::new(Rib::default()), Vec::new());
        // Where each name first came from, its meaning, and the levels that it has been imported for.
        let mut seen: FxHashMap<Name, (&Origin, Label, Vec<i64>)> = FxHashMap::default();
        for import in imports {
            let origin = import.set.origin();
            let unit = self.load_origin(origin, import.span)?;
            let mut conflicts = Vec::new();
            for Imported { name, marks, label } in
                import.set.select(unit.exports_in(&Wrap::default()))?
            {
                let (first, meaning, levels) =
                    seen.entry(name).or_insert((origin, label, Vec::new()));
                let is_repeated =
                    declares_phases && import.levels.iter().any(|it| levels.contains(it));
                if *meaning != label || is_repeated {
                    conflicts.push((name, *first, *meaning != label));
                } else if declares_phases {
                    levels.extend(&import.levels);
                    for phase in import.levels.iter().filter_map(|&level| u32::try_from(level).ok())
                    {
                        rib.at_phase(phase).bind(name, &marks, label);
                    }
                } else {
                    rib.bind(name, &marks, label);
                }
            }
            if let [(name, first, differs), ..] = conflicts[..] {
                let meanings = if differs { ", with different meanings" } else { "" };
                let message =
                    format!("`{name}` is imported from `{first}` and from `{origin}`{meanings}");
                let names: Vec<_> = conflicts.iter().map(|conflict| conflict.0.as_str()).collect();
                let help = format!("leave one out, as in `(except {origin} {})`", names.join(" "));
                return Err(Diagnostic::new(message, import.span).help(help));
            }
            units.push(unit);
        }
        Ok((rib, units))
    }

    /// The library that an import at `span` names, if it is one that can be imported.
    pub fn load_origin(&mut self, origin: &Origin, span: Option<Span>) -> Result<Rc<Unit>> {
        let (name, version, span) = match origin {
            Origin::Library(name, _, None) => return self.language(name),
            Origin::Library(name, version, Some(form)) => {
                (name.clone(), version, form.span.or(span))
            }
            Origin::Module(name) => (
                LibraryName(name.as_identifier().into_iter().collect()),
                &VersionReference::ANY,
                name.span.or(span),
            ),
        };
        let unit = self.import(&name, span)?;
        if unit.template.is_some() {
            return Err(Diagnostic::new(
                format!("`{name}` has import identifiers, so it cannot be imported"),
                span,
            )
            .help("`include-module` in a `#!ganz` file can bind them"));
        }
        if version.accepts(&unit.version) {
            return Ok(unit);
        }
        let found: Vec<_> = unit.version.iter().map(u64::to_string).collect();
        Err(Diagnostic::new(
            format!("`{name}` has version ({}), which is not one asked for", found.join(" ")),
            span,
        ))
    }
}

impl ImportSet {
    /// What the set makes of the `exports` of its origin.
    pub fn select(&self, exports: Vec<Imported>) -> Result<Vec<Imported>> {
        let Some(inner) = self.inner() else { return Ok(exports) };
        let mut bindings = inner.select(exports)?;
        let find = |identifier: &Syntax| {
            let found = bindings.iter().find(|it| identifier.as_identifier() == Some(it.name));
            found.cloned().ok_or_else(|| self.not_exported(identifier, &bindings))
        };
        let renamed = |(old, new): &(Syntax, Name)| Ok(Imported { name: *new, ..find(old)? });
        match self {
            ImportSet::All(_) => {}
            ImportSet::Only(_, wanted) => {
                bindings = wanted.iter().map(find).collect::<Result<_>>()?
            }
            ImportSet::Except(_, unwanted) => {
                let unwanted: Vec<_> = unwanted.iter().map(find).collect::<Result<_>>()?;
                bindings.retain(|binding| unwanted.iter().all(|it| it.name != binding.name));
            }
            ImportSet::Prefix(_, prefix) => {
                bindings
                    .iter_mut()
                    .for_each(|it| it.name = Name::new(&format!("{prefix}{}", it.name)));
            }
            ImportSet::DropPrefix(_, prefix, span) => {
                for Imported { name, .. } in &mut bindings {
                    let missing = || {
                        Diagnostic::new(format!("`{name}` does not start with `{prefix}`"), *span)
                    };
                    *name =
                        Name::new(name.as_str().strip_prefix(prefix.as_str()).ok_or_else(missing)?);
                }
            }
            ImportSet::Rename(_, pairs) | ImportSet::Alias(_, pairs) => {
                let new: Vec<_> = pairs.iter().map(renamed).collect::<Result<_>>()?;
                if let ImportSet::Rename(..) = self {
                    bindings.retain(|it| {
                        pairs.iter().all(|(old, _)| old.as_identifier() != Some(it.name))
                    });
                }
                bindings.extend(new);
            }
        }
        Ok(bindings)
    }

    fn not_exported(&self, identifier: &Syntax, bindings: &[Imported]) -> Box<Diagnostic> {
        let name = identifier.as_identifier().unwrap_or(Name::new("?"));
        Diagnostic::new(format!("`{}` does not export `{name}`", self.origin()), identifier.span)
            .label("not in this import set")
            .suggest(name, bindings.iter().map(|binding| binding.name))
    }
}
