//! From import sets to the bindings that they give.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Span, Syntax, Wrap};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Import, ImportSet, Job, LibraryName, Origin, Unit, VersionReference};
use crate::diagnostic::{Diagnostic, Result};

/// How many of the names that one import set wrongly asks for are reported.
const MOST_STRANGERS: usize = 20;

/// A binding on its way in: its name and marks in the importer, and what it is.
#[derive(Clone)]
pub(crate) struct Imported {
    pub name: Name,
    pub marks: Wrap,
    pub label: Label,
}

type Loaded = (Rc<Unit>, Vec<Imported>);

impl Unit {
    pub(crate) fn exports_in(&self, marks: &Wrap) -> Vec<Imported> {
        self.exports
            .iter()
            .map(|&(name, label)| Imported { name, marks: marks.clone(), label })
            .collect()
    }
}

impl Job<'_, '_> {
    /// Loads the libraries of a module's header. Gives a rib of their bindings, and the unit of each
    /// with what it gave.
    pub fn import_all(
        &mut self,
        imports: &[Import],
        declares_phases: bool,
    ) -> Result<(Rc<Rib>, Vec<Loaded>)> {
        let (rib, mut units, mut errors) = (Rc::new(Rib::default()), Vec::new(), Vec::new());
        // Where each name first came from, its meaning, and the levels that it has been imported for.
        let mut seen: FxHashMap<Name, (&Origin, Label, Vec<i64>)> = FxHashMap::default();
        for import in imports {
            let origin = import.set.origin();
            let loaded = self
                .load_origin(origin, import.span)
                .and_then(|unit| Ok((import.set.select(unit.exports_in(&Wrap::default()))?, unit)));
            let Ok((bindings, unit)) = loaded.map_err(|error| errors.push(*error)) else {
                continue;
            };
            let mut conflicts = Vec::new();
            for &Imported { name, ref marks, label } in &bindings {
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
                        rib.at_phase(phase).bind(name, marks, label);
                    }
                } else {
                    rib.bind(name, marks, label);
                }
            }
            if let [(name, first, differs), ..] = conflicts[..] {
                let meanings = if differs { ", with different meanings" } else { "" };
                let message =
                    format!("`{name}` is imported from `{first}` and from `{origin}`{meanings}");
                let names: Vec<_> = conflicts.iter().map(|conflict| conflict.0.as_str()).collect();
                let help = format!("leave one out, as in `(except {origin} {})`", names.join(" "));
                errors.push(*Diagnostic::new(message, import.span).help(help));
            }
            units.push((unit, bindings));
        }
        Diagnostic::gather(errors).map(|()| (rib, units))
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
        let named = self.named();
        let mut by_name = FxHashMap::default();
        if !named.is_empty() {
            by_name.extend(bindings.iter().rev().map(|it| (Some(it.name), it)));
        }
        let strangers = named.iter().filter(|it| !by_name.contains_key(&it.as_identifier()));
        Diagnostic::gather(
            strangers.take(MOST_STRANGERS).map(|it| *self.not_exported(it, &bindings)),
        )?;
        let found: Vec<_> = named.iter().map(|it| by_name[&it.as_identifier()].clone()).collect();
        let leave_out = |bindings: &mut Vec<Imported>| {
            let names: FxHashSet<_> = found.iter().map(|it| it.name).collect();
            bindings.retain(|it| !names.contains(&it.name));
        };
        match self {
            ImportSet::All(_) => {}
            ImportSet::Only(..) => bindings = found,
            ImportSet::Except(..) => leave_out(&mut bindings),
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
                if let ImportSet::Rename(..) = self {
                    leave_out(&mut bindings);
                }
                let renamed = found.into_iter().zip(pairs);
                bindings.extend(renamed.map(|(old, &(_, name))| Imported { name, ..old }));
            }
        }
        Ok(bindings)
    }

    /// The identifiers that it takes from its inner set by name.
    fn named(&self) -> Vec<&Syntax> {
        match self {
            ImportSet::Only(_, names) | ImportSet::Except(_, names) => names.iter().collect(),
            ImportSet::Rename(_, pairs) | ImportSet::Alias(_, pairs) => {
                pairs.iter().map(|(old, _)| old).collect()
            }
            ImportSet::All(_) | ImportSet::Prefix(..) | ImportSet::DropPrefix(..) => Vec::new(),
        }
    }

    fn not_exported(&self, identifier: &Syntax, bindings: &[Imported]) -> Box<Diagnostic> {
        let name = identifier.as_identifier().unwrap_or(Name::new("?"));
        Diagnostic::new(format!("`{}` does not export `{name}`", self.origin()), identifier.span)
            .label("not in this import set")
            .suggest(name, bindings.iter().map(|binding| binding.name))
    }
}
