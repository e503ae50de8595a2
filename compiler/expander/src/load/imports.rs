//! Loading what a module's header imports.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Span, Syntax, Wrap};
use rustc_hash::FxHashMap;

use super::Job;
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{
    Import, Imported, LibraryName, Meaning, Origin, Template, Unit, VersionReference,
};

type Loaded = (Rc<Unit>, Vec<Imported>);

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
        if let Some(template) = carried_template(&unit) {
            return Err(not_importable(&name, template, span));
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

/// The module with import identifiers that `unit` stands for, if it stands for one.
fn carried_template(unit: &Unit) -> Option<&Template> {
    let Meaning::Module(interface) = unit.meaning(unit.template?.index)? else { return None };
    interface.as_template()
}

fn not_importable(name: &LibraryName, template: &Template, span: Option<Span>) -> Box<Diagnostic> {
    let identifiers = template.imports.iter().filter_map(Syntax::as_identifier);
    let identifiers: Vec<_> = identifiers.map(|it| format!("`{it}`")).collect();
    let message = format!(
        "`{name}` has import identifiers, so it cannot be imported: it needs {}",
        identifiers.join(", ")
    );
    Diagnostic::new(message, span).help("`include-module` in a `#!ganz` file can bind them")
}
