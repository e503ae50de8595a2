//! Modules as bindings: `module`, `import`, `import-only` and `alias`, wherever a definition may stand.
//!
//! Such a module is only a scope. Its variables belong to the body around it, so it costs nothing,
//! and two of them may refer to each other.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Span, Syntax, Wrap};
use rustc_hash::FxHashSet;

use super::Use;
use crate::core::Expr;
use crate::diagnostic::Result;
use crate::dialect::{self, chez};
use crate::expand::binding::{Binding, Hidden};
use crate::expand::body::Body;
use crate::expand::scope::Scope;
use crate::expand::{Expander, name_of};
use crate::module::{ImportSet, Imported, Interface, Meaning, Origin};

pub(super) fn module(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let module = chez::module(&usage.operands, usage.span)?;
    let (start, first_label) = (body.next_definition(), expander.next_index);
    let scope = expander.scan_module(body, module.forms)?;
    body.postpone_initialisers(start);
    let implicit = expander.module_exports(&scope, module.implicit.iter())?;
    let exports = expander.module_exports(&scope, module.exports.iter())?;
    if expander.policy.lists_implicit_exports && body.scope.redefines {
        let listed: FxHashSet<_> =
            exports.iter().chain(&implicit).map(|(_, label)| label).collect();
        let is_unlisted = |label: &Label| {
            (label.unit == expander.unit && label.index >= first_label)
                && matches!(
                    expander.bindings.get(label),
                    Some(Binding::Variable(..) | Binding::Macro(_))
                )
                && !listed.contains(label)
        };
        let context = usage.head.wrap.clone();
        let mut unlisted = scope.bindings(&context);
        unlisted.retain(|(_, label)| is_unlisted(label));
        // The module's own forms need them, so they go when those have been expanded.
        body.defer(move |_| {
            for (name, _) in unlisted {
                scope.rib.bind(name, &context, Hidden::NotListed.label());
            }
            Ok(())
        });
    }
    expander.offer(body, module.name.as_ref(), &usage.head, exports)
}

/// `(%library-as-module name library)`, for the built-in modules: one of them exports itself.
pub(super) fn library_as_module(
    expander: &mut Expander,
    body: &mut Body,
    usage: &Use,
) -> Result<()> {
    let [name, library] = &usage.operands[..] else { return Err(usage.malformed()) };
    expander.bind_module(body, name, Interface::Library(dialect::library_name(library)?.0))
}

/// Also `import-only`. The specs are all looked up before any of them is bound.
pub(super) fn import(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let mut selected = Vec::new();
    for spec in &usage.operands {
        let import = dialect::body_import(spec, expander.policy)?;
        let context = import.set.origin().context(&usage.head);
        let bindings = expander.take(&import.set, &context, &import.levels, import.span)?;
        selected.push((bindings, context));
    }
    for (bindings, context) in &mut selected {
        expander.declare_imports(body, std::mem::take(bindings), context)?;
    }
    if usage.keyword.name == "import-only" && !body.scope.redefines {
        selected.iter().for_each(|(_, context)| {
            body.scope.rib.bind_all_others(&context.wrap, Hidden::ImportOnly.label())
        });
    }
    Ok(())
}

/// The names are checked with the unit's exports, when all are defined.
pub(super) fn indirect_export(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    if !body.is_top {
        return Err(usage.error("`indirect-export` may stand only at the top level of a library"));
    }
    for spec in &usage.operands {
        let names = usage.list(spec)?;
        names.iter().try_for_each(|name| expander.identifier(name).map(drop))?;
        let (keyword, others) = names.split_first().ok_or_else(|| usage.malformed_at(spec))?;
        expander.indirect_exports.push((keyword.clone(), others.to_vec()));
    }
    Ok(())
}

/// An `import` or `export` of SRFI 83 that its front did not take.
pub(super) fn late_declaration(_: &mut Expander, usage: &Use) -> Result<Expr> {
    Err(usage.error(format!("this `{}` is misplaced", usage.keyword.spelling())).help(
        "imports and exports stand before all else in a library, and no macro may produce them",
    ))
}

pub(super) fn alias(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let [alias, target] = &usage.operands[..] else { return Err(usage.malformed()) };
    expander.identifier(alias)?;
    let name = expander.identifier(target)?;
    match target.resolve() {
        Some(label) => expander.declare(body, alias, label, alias.resolve())?,
        None if body.scope.redefines => {}
        None => {
            return Err(
                expander.error(target, format!("`{name}` is not bound, so it can have no alias"))
            );
        }
    }
    if body.scope.redefines {
        body.scope.track(alias, target);
    }
    Ok(())
}

impl Expander<'_, '_, '_> {
    /// Scans the forms of a module into `body`, and gives the module's scope.
    pub(super) fn scan_module(&mut self, body: &mut Body, forms: &[Syntax]) -> Result<Scope> {
        let outer = std::mem::take(&mut body.scope);
        let forms = forms.iter().map(|form| form.in_scope(&body.scope.rib)).collect();
        self.nested_scan(body, forms)?;
        Ok(std::mem::replace(&mut body.scope, outer))
    }

    /// Each identifier without its ribs, and the label that the module itself gives it.
    pub(super) fn module_exports<'i>(
        &self,
        scope: &Scope,
        identifiers: impl Iterator<Item = &'i Syntax>,
    ) -> Result<Vec<(Syntax, Label)>> {
        let export = |identifier: &Syntax| {
            let bare = identifier.with_wrap(identifier.wrap.only_marks());
            let label = scope
                .get(&bare, self.phase)
                .ok_or_else(|| self.not_defined(&bare.in_scope(&scope.rib)))?;
            Ok((bare, label))
        };
        identifiers.map(export).collect()
    }

    /// Binds a module's name to its exports. Without a name, binds the exports beside `keyword`.
    pub(super) fn offer(
        &mut self,
        body: &mut Body,
        name: Option<&Syntax>,
        keyword: &Syntax,
        exports: Vec<(Syntax, Label)>,
    ) -> Result<()> {
        match name {
            Some(name) => {
                self.bind_module(body, name, Interface::Exports(name.wrap.only_marks(), exports))
            }
            None => exports.iter().try_for_each(|(export, label)| {
                self.declare(body, export, *label, keyword.with_name(name_of(export)).resolve())
            }),
        }
    }

    pub(super) fn bind_module(
        &mut self,
        body: &mut Body,
        name: &Syntax,
        interface: Interface,
    ) -> Result<()> {
        let label = self.define_label(body, name)?;
        if body.is_top {
            self.meanings.push((label.index, Meaning::Module(interface.clone())));
        }
        self.bindings.insert(label, Binding::Module(Rc::new(interface)));
        Ok(())
    }

    fn interface(&self, label: Label) -> Option<Rc<Interface>> {
        if let Some(Binding::Module(interface)) = self.bindings.get(&label) {
            return Some(Rc::clone(interface));
        }
        match self.job.session.meaning(label)? {
            Meaning::Module(interface) => Some(Rc::new(interface.clone())),
            _ => None,
        }
    }

    /// The binding that decides which module `name` stands for. The procedures and keywords of the
    /// standard libraries do not count, so a module or its file may be called `list` or `sort`.
    fn deciding_label(&self, name: &Syntax) -> Option<Label> {
        let is_standard = |label: Label| {
            let unit = self.job.session.unit(label.unit);
            !Hidden::is(label)
                && label.unit != self.unit
                && unit.is_none_or(|unit| unit.is_standard)
        };
        name.wrap
            .labels(name_of(name))
            .find(|&label| !is_standard(label) || self.interface(label).is_some())
    }

    /// The label of the module that `name` stands for, if it stands for one.
    pub(super) fn module_label(&self, name: &Syntax) -> Option<Label> {
        self.deciding_label(name).filter(|&label| self.interface(label).is_some())
    }

    /// The module that `name` stands for, or `None` if that is to be looked for as a file.
    pub(super) fn module_named(&mut self, name: &Syntax) -> Result<Option<Rc<Interface>>> {
        let label = self.deciding_label(name).filter(|&it| it != Hidden::NotImported.label());
        match label.map(|label| self.binding(label, name)).transpose()?.flatten() {
            None => Ok(None),
            Some(Binding::Module(interface)) => Ok(Some(interface)),
            Some(_) => Err(self.error(name, format!("`{}` is not a module", name_of(name)))),
        }
    }

    /// All that `origin` exports, as names beside `context`, for an import at `span`.
    pub(super) fn exports_of(
        &mut self,
        origin: &Origin,
        context: &Syntax,
        levels: &[i64],
        span: Option<Span>,
    ) -> Result<Vec<Imported>> {
        let interface =
            if let Origin::Module(name) = origin { self.module_named(name)? } else { None };
        let unit = match interface.as_deref() {
            None => self.job.load_origin(origin, span.or(self.span))?,
            Some(Interface::Exports(declared, exports)) => {
                return Ok(as_seen_from(&context.wrap, declared, exports));
            }
            Some(Interface::Library(library)) => self.job.language(library)?,
            Some(Interface::Template(_)) => {
                return Err(self.error(context, format!("`{origin}` can only be included")));
            }
        };
        self.note_import(&unit, levels)?;
        Ok(unit.exports_in(&context.wrap.only_marks()))
    }

    /// The bindings that `set` selects. If they are a library's, it will be warned of if unused.
    pub(super) fn take(
        &mut self,
        set: &ImportSet,
        context: &Syntax,
        levels: &[i64],
        span: Option<Span>,
    ) -> Result<Vec<Imported>> {
        let known = self.imports.len();
        let bindings = set.select(self.exports_of(set.origin(), context, levels, span)?)?;
        if let Some((unit, _)) = self.imports.get(known).cloned() {
            self.note_offer(&unit, set, &bindings, span);
        }
        Ok(bindings)
    }

    pub(super) fn declare_imports(
        &mut self,
        body: &mut Body,
        imports: Vec<Imported>,
        context: &Syntax,
    ) -> Result<()> {
        imports.into_iter().try_for_each(|Imported { name, marks, label }| {
            let identifier = context.with_name(name);
            self.declare(body, &identifier.with_wrap(marks), label, identifier.resolve())
        })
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
        Imported { name: name_of(export), marks, label: *label }
    };
    exports.iter().map(imported).collect()
}
