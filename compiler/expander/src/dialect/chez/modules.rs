//! `module`, `import`, `import-only`, `export` and `alias`, wherever a definition may stand.

use cargo_scheme_runtime::syntax::Label;
use rustc_hash::FxHashSet;

use crate::diagnostic::Result;
use crate::dialect;
use crate::dialect::import_spec::{body_import, rename};
use crate::expand::binding::{Binding, Hidden};
use crate::expand::body::Body;
use crate::expand::keyword::Use;
use crate::expand::{Expander, Role, identifier_for, name_of};
use crate::module::{Export, Imported, ModuleBinding, Provision, Unit};
use crate::source::split;

pub(super) fn module(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let module = super::module(&usage.operands, usage.span)?;
    let (start, first_label) = (body.next_definition(), expander.registry.next_index);
    expander.unit.late_exports.push(Vec::new());
    let scope = expander.scan_module(body, module.forms);
    let (late, scope) = (expander.unit.late_exports.pop().unwrap_or_default(), scope?);
    body.postpone_initialisers(start);
    let implicit = expander.module_exports(&scope, module.implicit.iter())?;
    let mut exports = expander.module_exports(&scope, module.exports.iter())?;
    for (inner, outer) in late {
        let label = inner.resolve().ok_or_else(|| expander.not_defined(&inner))?;
        expander.index_export(&inner, label, name_of(&outer));
        exports.push((outer.with_wrap(outer.wrap.only_marks()), label));
    }
    if expander.context.policy.lists_implicit_exports && body.scope.redefines {
        let listed: FxHashSet<_> =
            exports.iter().chain(&implicit).map(|(_, label)| label).collect();
        let is_unlisted = |label: &Label| {
            (label.unit == expander.unit.id && label.index >= first_label)
                && matches!(
                    expander.registry.bindings.get(label),
                    Some(Binding::Variable(..) | Binding::Macro(_))
                )
                && !listed.contains(label)
        };
        let context = usage.head.wrap.clone();
        let mut unlisted = scope.bindings(&context);
        unlisted.retain(|(_, label)| is_unlisted(label));
        // The module's own forms need them, so they go when those have been expanded.
        body.defer(move |_| {
            for &(name, _) in &unlisted {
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
    expander.bind_module(body, name, ModuleBinding::Library(dialect::library_name(library)?.0))
}

/// Also `import-only`. The specs are all looked up before any of them is bound.
pub(super) fn import(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let (mut selected, known) = (Vec::new(), expander.unit.imports.len());
    for spec in &usage.operands {
        let import = body_import(spec, expander.context.policy)?;
        let context = import.set.origin().context(&usage.head);
        let bindings = expander.take(&import.set, &context, &import.levels, import.span)?;
        selected.push((bindings, context));
    }
    expander.run_imports_here(body, known);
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

/// Adds to the exports of the module or library around it. A spec is a name, `(rename (old new) …)` or
/// `(import import-spec …)`.
pub(super) fn export(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    // Each is an identifier, and the one that importers know it by.
    let mut exports = Vec::new();
    for spec in &usage.operands {
        match split(spec) {
            Some(("rename", pairs)) => {
                for pair in &pairs {
                    let (inner, name) = rename(pair)?;
                    exports.push((inner.clone(), inner.with_name(name)));
                }
            }
            Some(("import", specs)) => {
                for spec in &specs {
                    let import = body_import(spec, expander.context.policy)?;
                    let context = import.set.origin().context(&usage.head);
                    let bindings =
                        expander.take(&import.set, &context, &import.levels, import.span)?;
                    expander.unit.usage.looked_up.extend(bindings.iter().map(|it| it.name));
                    let export = |it: Imported| {
                        (identifier_for(it.name.as_str(), it.label), context.with_name(it.name))
                    };
                    exports.extend(bindings.into_iter().map(export));
                }
            }
            _ => exports.push(expander.identifier(spec).map(|_| (spec.clone(), spec.clone()))?),
        }
    }
    if let Some(of_module) = expander.unit.late_exports.last_mut() {
        of_module.extend(exports);
    } else if body.is_top && expander.unit.id != Unit::program_id() && !body.scope.redefines {
        let provision = |(identifier, outer)| {
            (Provision::One(Export { identifier, name: name_of(&outer) }), false)
        };
        expander.unit.provided.specs.extend(exports.into_iter().map(provision));
    } else {
        return Err(usage.error("`export` must stand in the body of a library or a module"));
    }
    Ok(())
}

pub(super) fn alias(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let [alias, target] = &usage.operands[..] else { return Err(usage.malformed()) };
    expander.identifier(alias)?;
    let name = expander.identifier(target)?;
    match target.resolve() {
        Some(label) => {
            expander.index_as(target, label, Role::Renaming(name_of(alias)));
            expander.declare(body, alias, label, alias.resolve())?;
        }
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
