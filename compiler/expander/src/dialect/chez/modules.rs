//! `module`, `import`, `import-only` and `alias`, wherever a definition may stand.

use cargo_scheme_runtime::syntax::Label;
use rustc_hash::FxHashSet;

use crate::diagnostic::Result;
use crate::dialect;
use crate::dialect::import_spec::body_import;
use crate::expand::Expander;
use crate::expand::binding::{Binding, Hidden};
use crate::expand::body::Body;
use crate::expand::keyword::Use;
use crate::module::ModuleBinding;

pub(super) fn module(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let module = super::module(&usage.operands, usage.span)?;
    let (start, first_label) = (body.next_definition(), expander.registry.next_index);
    let scope = expander.scan_module(body, module.forms)?;
    body.postpone_initialisers(start);
    let implicit = expander.module_exports(&scope, module.implicit.iter())?;
    let exports = expander.module_exports(&scope, module.exports.iter())?;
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
