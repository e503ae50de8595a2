//! Modules as bindings.
//!
//! Such a module is only a scope. Its variables belong to the body around it, so it costs nothing,
//! and two of them may refer to each other.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Span, Syntax, Wrap};

use super::scope::Scope;
use super::{Binding, Hidden};
use crate::diagnostic::Result;
use crate::expand::body::Body;
use crate::expand::{Expander, name_of};
use crate::module::{ImportSet, Imported, Meaning, ModuleBinding, Origin};

/// Under this name, a rib notes what an inclusion or an import has bound `identifier` to.
pub(crate) fn note_for(identifier: &Syntax) -> Name {
    name_of(identifier).derived(|name| format!("the imported {name}"))
}

/// Whether `identifier` has its binding from an inclusion or as an import identifier.
pub(crate) fn is_imported(identifier: &Syntax) -> bool {
    identifier.wrap.resolve(note_for(identifier)) == identifier.resolve()
}

impl Expander<'_> {
    /// Scans the forms of a module into `body`, and gives the module's scope.
    pub fn scan_module(&mut self, body: &mut Body, forms: &[Syntax]) -> Result<Scope> {
        let outer = std::mem::take(&mut body.scope);
        let forms = forms.iter().map(|form| form.in_scope(&body.scope.rib)).collect();
        self.nested_scan(body, forms)?;
        Ok(std::mem::replace(&mut body.scope, outer))
    }

    /// Each identifier without its ribs, and the label that the module itself gives it.
    pub fn module_exports<'i>(
        &mut self,
        scope: &Scope,
        identifiers: impl Iterator<Item = &'i Syntax>,
    ) -> Result<Vec<(Syntax, Label)>> {
        let export = |identifier: &Syntax| {
            let bare = identifier.with_wrap(identifier.wrap.only_marks());
            let label = scope
                .get(&bare, self.context.phase)
                .ok_or_else(|| self.not_defined(&bare.in_scope(&scope.rib)))?;
            self.index_export(identifier, label, name_of(identifier));
            Ok((bare, label))
        };
        identifiers.map(export).collect()
    }

    /// Binds a module's name to its exports. Without a name, binds the exports beside `keyword`.
    pub fn offer(
        &mut self,
        body: &mut Body,
        name: Option<&Syntax>,
        keyword: &Syntax,
        exports: Vec<(Syntax, Label)>,
    ) -> Result<()> {
        match name {
            Some(name) => self.bind_module(
                body,
                name,
                ModuleBinding::Exports(name.wrap.only_marks(), exports),
            ),
            None => exports.iter().try_for_each(|(export, label)| {
                self.declare(body, export, *label, keyword.with_name(name_of(export)).resolve())
            }),
        }
    }

    pub fn bind_module(
        &mut self,
        body: &mut Body,
        name: &Syntax,
        interface: ModuleBinding,
    ) -> Result<()> {
        let label = self.define_label(body, name)?;
        if body.is_top {
            self.unit.meanings.push((label.index, Meaning::Module(interface.clone())));
        }
        self.registry.bindings.insert(label, Binding::Module(Rc::new(interface)));
        Ok(())
    }

    fn interface(&self, label: Label) -> Option<Rc<ModuleBinding>> {
        if let Some(Binding::Module(interface)) = self.registry.bindings.get(&label) {
            return Some(Rc::clone(interface));
        }
        match self.units().meaning(label)? {
            Meaning::Module(interface) => Some(Rc::new(interface.clone())),
            _ => None,
        }
    }

    /// The binding that decides which module `name` stands for. The procedures and keywords of the
    /// standard libraries do not count, so a module or its file may be called `list` or `sort`.
    fn deciding_label(&self, name: &Syntax) -> Option<Label> {
        let is_standard = |label: Label| {
            let unit = self.units().get(label.unit);
            !Hidden::is(label)
                && label.unit != self.unit.id
                && unit.is_none_or(|unit| unit.is_standard)
        };
        name.wrap
            .labels(name_of(name))
            .find(|&label| !is_standard(label) || self.interface(label).is_some())
    }

    /// The label of the module that `name` stands for, if it stands for one.
    pub fn module_label(&self, name: &Syntax) -> Option<Label> {
        self.deciding_label(name).filter(|&label| self.interface(label).is_some())
    }

    /// The module that `name` stands for, or `None` if that is to be looked for as a file.
    pub fn module_named(&mut self, name: &Syntax) -> Result<Option<Rc<ModuleBinding>>> {
        let label = self.deciding_label(name).filter(|&it| it != Hidden::NotImported.label());
        label.into_iter().for_each(|label| self.index_use(name, label));
        match label.map(|label| self.binding(label, name)).transpose()?.flatten() {
            None => Ok(None),
            Some(Binding::Module(interface)) => Ok(Some(interface)),
            Some(_) => Err(self.error(name, format!("`{}` is not a module", name_of(name)))),
        }
    }

    /// All that `origin` exports, as names beside `context`, for an import at `span`.
    pub fn exports_of(
        &mut self,
        origin: &Origin,
        context: &Syntax,
        levels: &[i64],
        span: Option<Span>,
    ) -> Result<Vec<Imported>> {
        self.loader.search_also(self.registry.instances.cx.library_dirs());
        let interface =
            if let Origin::Module(name) = origin { self.module_named(name)? } else { None };
        let unit = match interface.as_deref() {
            None => self.loader.load_origin(origin, span.or(self.context.span))?,
            Some(ModuleBinding::Exports(declared, exports)) => {
                return Ok(as_seen_from(&context.wrap, declared, exports));
            }
            Some(ModuleBinding::Library(library)) => self.loader.language(library)?,
            Some(ModuleBinding::Template(_)) => {
                return Err(self.error(context, format!("`{origin}` can only be included")));
            }
        };
        self.note_import(&unit, levels)?;
        Ok(unit.exports_in(&context.wrap.only_marks()))
    }

    /// The bindings that `set` selects. If they are a library's, it will be warned of if unused.
    pub fn take(
        &mut self,
        set: &ImportSet,
        context: &Syntax,
        levels: &[i64],
        span: Option<Span>,
    ) -> Result<Vec<Imported>> {
        let known = self.unit.imports.len();
        let exports = self.exports_of(set.origin(), context, levels, span)?;
        let bindings = self.select(set, exports)?;
        if let Some((unit, _)) = self.unit.imports.get(known).cloned() {
            self.note_offer(&unit, set, &bindings, span);
        }
        Ok(bindings)
    }

    pub fn declare_imports(
        &mut self,
        body: &mut Body,
        imports: Vec<Imported>,
        context: &Syntax,
    ) -> Result<()> {
        for import in imports {
            let identifier = context.with_name(import.name);
            if !self.gives_way(&import, &identifier) {
                self.declare(
                    body,
                    &identifier.with_wrap(import.marks),
                    import.label,
                    identifier.resolve(),
                )?;
            }
        }
        Ok(())
    }
}

/// Exports take the context of the module's name in the import, as if they had been written beside
/// it. One that a macro added to the interface keeps its own marks, and gets only the new ones.
fn as_seen_from(import: &Wrap, declared: &Wrap, exports: &[(Syntax, Label)]) -> Vec<Imported> {
    let (beside, new) = (import.only_marks(), import.marks_outside(declared));
    let imported = |(export, label): &(Syntax, Label)| {
        let marks = if export.wrap.has_marks_of(declared) {
            beside.clone()
        } else {
            new.around(&export.wrap)
        };
        Imported::new(name_of(export), marks, *label)
    };
    exports.iter().map(imported).collect()
}
