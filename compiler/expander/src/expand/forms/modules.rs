//! Modules as bindings: `module`, `import`, `import-only` and `alias`, wherever a definition may stand.
//!
//! Such a module is only a scope. Its variables belong to the body around it, so it costs nothing,
//! and two of them may refer to each other.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Span, Syntax, Wrap};

use super::Use;
use crate::diagnostic::Result;
use crate::dialect::{self, chez};
use crate::expand::binding::{Binding, HIDDEN};
use crate::expand::body::Body;
use crate::expand::scope::Scope;
use crate::expand::{Expander, name_of};
use crate::module::{Imported, Interface, LibraryName, Meaning, Origin, VersionReference};

pub(super) fn module(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let chez::Module { name, exports, implicit, forms } =
        chez::module(&usage.operands, usage.span)?;
    let outer = std::mem::take(&mut body.scope);
    let forms = forms.iter().map(|form| form.in_scope(&body.scope.rib)).collect();
    expander.nested_scan(body, forms)?;
    let inner: Scope = std::mem::replace(&mut body.scope, outer);

    let label = |identifier: &Syntax| {
        inner.get(identifier).ok_or_else(|| {
            expander.not_defined(
                &identifier.with_wrap(identifier.wrap.only_marks()).in_scope(&inner.rib),
            )
        })
    };
    implicit.iter().try_for_each(|identifier| label(identifier).map(drop))?;
    let export = |identifier: &Syntax| {
        Ok((identifier.with_wrap(identifier.wrap.only_marks()), label(identifier)?))
    };
    let exports: Vec<_> = exports.iter().map(export).collect::<Result<_>>()?;
    let Some(name) = name else {
        return exports.iter().try_for_each(|(identifier, label)| {
            let old = usage.head.with_name(name_of(identifier)).resolve();
            expander.declare(body, identifier, *label, old)
        });
    };
    bind_module(expander, body, &name, Interface::Exports(name.wrap.only_marks(), exports))
}

/// `(%library-as-module name library)`, for the built-in modules: one of them exports itself.
pub(super) fn library_as_module(
    expander: &mut Expander,
    body: &mut Body,
    usage: &Use,
) -> Result<()> {
    let [name, library] = &usage.operands[..] else { return Err(usage.malformed()) };
    bind_module(expander, body, name, Interface::Library(dialect::library_name(library)?.0))
}

fn bind_module(
    expander: &mut Expander,
    body: &mut Body,
    name: &Syntax,
    interface: Interface,
) -> Result<()> {
    let label = expander.define_label(body, name)?;
    if body.is_top {
        expander.meanings.push((label.index, Meaning::Module(interface.clone())));
    }
    expander.bindings.insert(label, Binding::Module(Rc::new(interface)));
    Ok(())
}

/// Also `import-only`. The specs are all looked up before any of them is bound.
pub(super) fn import(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let (mut bindings, mut contexts) = (Vec::new(), Vec::new());
    for spec in &usage.operands {
        let import = dialect::body_import(spec, expander.policy)?;
        let (exports, context) = match import.set.origin() {
            Origin::Library(name, version, form) => {
                let context =
                    form.as_ref().and_then(Syntax::head).unwrap_or_else(|| usage.head.clone());
                (
                    expander.library_exports(
                        name,
                        version,
                        import.span,
                        import.is_for_run,
                        &context.wrap,
                    )?,
                    context,
                )
            }
            Origin::Module(name) => (expander.module_exports(name)?, name.clone()),
        };
        bindings.extend(import.set.select(exports)?.into_iter().map(|it| (it, context.clone())));
        contexts.push(context);
    }
    for (Imported { name, marks, label }, context) in bindings {
        let identifier = context.with_name(name);
        let old = identifier.resolve();
        expander.declare(body, &identifier.with_wrap(marks), label, old)?;
    }
    if usage.keyword.name == "import-only" && !body.scope.redefines {
        contexts.iter().for_each(|context| body.scope.rib.bind_all_others(&context.wrap, HIDDEN));
    }
    Ok(())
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
    /// What a library exports, as names in `context`.
    fn library_exports(
        &mut self,
        name: &LibraryName,
        version: &VersionReference,
        span: Option<Span>,
        is_for_run: bool,
        context: &Wrap,
    ) -> Result<Vec<Imported>> {
        let unit = self.job.import_version(name, version, span.or(self.span))?;
        self.note_import(&unit, is_for_run && self.phase == 0)?;
        Ok(unit.exports_in(&context.only_marks()))
    }

    /// What the module `name` exports. A name that is not bound is that of a file.
    fn module_exports(&mut self, name: &Syntax) -> Result<Vec<Imported>> {
        let library = match self.lookup(name)? {
            Some(Binding::Module(interface)) => match &*interface {
                Interface::Exports(declared, exports) => {
                    return Ok(as_seen_from(&name.wrap, declared, exports));
                }
                Interface::Library(library) => library.clone(),
            },
            Some(_) => return Err(self.error(name, format!("`{}` is not a module", name_of(name)))),
            None => LibraryName(vec![name_of(name)]),
        };
        self.library_exports(&library, &VersionReference::ANY, name.span, true, &name.wrap)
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
