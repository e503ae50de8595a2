//! The imports and exports that are forms of a module's body. An export may stand for all that some
//! path imported, or for all that was defined, so they are worked out at the end.

use cargo_scheme_runtime::syntax::{Label, Name, Syntax};
use rustc_hash::FxHashSet;

use crate::diagnostic::Result;
use crate::expand::binding::scope::Scope;
use crate::expand::body::Body;
use crate::expand::{Expander, name_of};
use crate::module::{Export, Imported, Interface, Origin, Provision};
use crate::source::{show, written};

#[derive(Default)]
pub(crate) struct Provided {
    /// Each with whether it is protected.
    pub specs: Vec<(Provision, bool)>,
    /// Each path as it was written, and what it has given for the run.
    required: Vec<(String, Vec<Imported>)>,
}

impl Provided {
    /// The path that first gave `identifier` this meaning.
    pub fn source_of(&self, identifier: &Syntax, label: Label) -> Option<&str> {
        let is_it =
            |it: &Imported| it.label == label && Some(it.name) == identifier.as_identifier();
        self.required.iter().find(|(_, imports)| imports.iter().any(is_it)).map(|(path, _)| &**path)
    }
}

impl Expander<'_> {
    /// Binds what was imported from `origin` at the current phase. Errors point at `at`.
    pub fn bind_required(
        &mut self,
        body: &mut Body,
        origin: &Origin,
        mut imports: Vec<Imported>,
        at: &Syntax,
    ) -> Result<()> {
        // A primitive module stands for a part of the language, so any of its names may be too many.
        let is_primitive = matches!(origin, Origin::Library(_, _, Some(path))
            if path.as_identifier().is_some_and(|name| name.as_str().starts_with("#%")));
        for import in &mut imports {
            import.yields |= is_primitive;
            import.label = self.replacement(import.label).unwrap_or(import.label);
            let identifier = at.with_name(import.name).with_wrap(import.marks.clone());
            let is_weak = import.yields
                || self.unit.module_body.is_only_for_patterns(import.name, import.label);
            if !is_weak || body.scope.get(&identifier, self.context.phase).is_none() {
                self.declare(body, &identifier, import.label, None)?;
                self.unit.yielding.extend(import.yields.then_some((import.name, import.label)));
            }
        }
        if let (Origin::Library(_, _, Some(path)), 0) = (origin, self.context.phase) {
            self.unit.provided.required.push((written(path), imports));
        }
        Ok(())
    }

    /// The exports. Those that are protected, and those that yield, are noted in `interface`.
    pub fn provided_exports(
        &mut self,
        scope: &Scope,
        interface: &mut Interface,
    ) -> Result<Vec<Export>> {
        let (mut exports, mut yielding) = (Vec::new(), Vec::new());
        for (provision, is_protected) in std::mem::take(&mut self.unit.provided.specs) {
            let passes_on = matches!(provision, Provision::AllFrom { .. });
            if let Provision::AllFrom { except, .. } | Provision::AllDefined { except, .. } =
                &provision
            {
                except.iter().for_each(|identifier| self.index_mention(identifier));
            }
            let mut more = self.exports_of_provision(provision, scope)?;
            yielding.extend(more.extract_if(.., |it| passes_on && self.yields(&it.identifier)));
            for Export { identifier, name } in more.iter().filter(|_| is_protected) {
                if identifier.resolve().is_some_and(|label| !self.is_defined_here(label)) {
                    let message =
                        format!("`{}` is imported, so it cannot be protected", name_of(identifier));
                    return Err(self.error(identifier, message));
                }
                interface.protected.push(*name);
            }
            exports.extend(more);
        }
        let mut taken: FxHashSet<_> = exports.iter().map(|it| it.name).collect();
        yielding.retain(|it| taken.insert(it.name));
        interface.yielding.extend(yielding.iter().map(|it| it.name));
        exports.extend(yielding);
        Ok(exports)
    }

    fn exports_of_provision(&self, provision: Provision, scope: &Scope) -> Result<Vec<Export>> {
        let (candidates, prefix, except, relation) = match provision {
            Provision::One(export) => return Ok(vec![export]),
            Provision::AllFrom { path, except } => (
                self.imported_by(&path, scope)?,
                Name::new(""),
                except,
                format!("imported from `{}`", show(&path)),
            ),
            Provision::AllDefined { keyword, prefix, except } => {
                let defined = scope
                    .bindings(&keyword.wrap)
                    .into_iter()
                    .filter(|(_, label)| self.is_defined_here(*label));
                (
                    defined.map(|(name, _)| keyword.with_name(name)).collect(),
                    prefix,
                    except,
                    "defined here".into(),
                )
            }
        };
        let names =
            |identifiers: &[Syntax]| identifiers.iter().map(name_of).collect::<FxHashSet<_>>();
        let (offered, unwanted) = (names(&candidates), names(&except));
        if let Some(stranger) = except.iter().find(|it| !offered.contains(&name_of(it))) {
            return Err(self.error(
                stranger,
                format!("`{}` is left out, but it is not {relation}", name_of(stranger)),
            ));
        }
        let export = |identifier: Syntax| Export {
            name: Name::new(&format!("{prefix}{}", name_of(&identifier))),
            identifier,
        };
        Ok(candidates
            .into_iter()
            .filter(|it| !unwanted.contains(&name_of(it)))
            .map(export)
            .collect())
    }

    fn imported_by(&self, path: &Syntax, scope: &Scope) -> Result<Vec<Syntax>> {
        let spelling = written(path);
        let mut matching =
            self.unit.provided.required.iter().filter(|(other, _)| *other == spelling).peekable();
        if matching.peek().is_none() {
            return Err(self
                .error(path, format!("nothing is required by the path `{}`", show(path)))
                .help("`all-from` must spell the path as its `require` does"));
        }
        let still_bound = |it: &Imported| {
            let identifier = path.with_name(it.name).with_wrap(scope.context(0).around(&it.marks));
            (identifier.resolve() == Some(it.label)).then_some(identifier)
        };
        Ok(matching.flat_map(|(_, imports)| imports).filter_map(still_bound).collect())
    }

    /// Whether `label` is the unit's own, or a location that it has taken over.
    pub fn is_defined_here(&self, label: Label) -> bool {
        label.unit == self.unit.id || self.registry.unsure.contains(&label)
    }
}
