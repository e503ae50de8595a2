//! Modules that are abstractions over syntax: Ganz's `module` and `include-module`.
//!
//! One with import identifiers is kept as syntax, and is expanded at each inclusion, into the body
//! there. One without is expanded where it is declared, and is then a module like any other.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Label, Name, Rib, Syntax, Wrap};

use crate::core::Variable;
use crate::diagnostic::{Diagnostic, Result};
use crate::dialect::ganz;
use crate::expand::binding::modules::note_for;
use crate::expand::binding::scope::Scope;
use crate::expand::binding::{Binding, Hidden};
use crate::expand::body::Body;
use crate::expand::keyword::{Use, keywords};
use crate::expand::{Expander, name_of};
use crate::module::{
    Import, ImportSet, Imported, LibraryName, Meaning, ModuleBinding, Origin, Template,
};

keywords! {
    "ganz:module" "[name] (import import …) (export export …) form …" => Definition(module);
    "include-module" "include-set" => Definition(include_module);
}

fn module(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let module = ganz::module(&usage.operands, usage.span)?;
    let (mut imports, mut included) = (module.imports.clone(), Vec::new());
    for form in &module.inclusions {
        let mut set = ganz::included(form)?;
        let context = set.origin().context(&usage.head);
        let exports = match template(expander, set.origin())? {
            Some(template) => {
                imports.extend(arguments(&mut set, &template, &context)?);
                offered_by(&template)?
            }
            None => expander.exports_of(set.origin(), &context, &[], form.span)?,
        };
        included
            .extend(expander.select(&set, exports)?.iter().map(|it| context.with_name(it.name)));
    }
    let seen = Rib::default();
    for import in imports.iter().chain(&included) {
        if seen.bind(name_of(import), &import.wrap, Hidden::NotImported.label()).is_some() {
            return Err(imported_twice(expander, import));
        }
    }

    let operands = enclosed(expander, &usage.operands)?;
    let template = Template { keyword: usage.head.clone(), operands, imports };
    if let Some(name) = module.name.as_ref().filter(|_| !template.imports.is_empty()) {
        return expander.bind_module(body, name, ModuleBinding::Template(template));
    }
    let exports = instantiate(expander, body, &template, &template.imports)?;
    match &module.name {
        Some(name) => expander.offer(body, Some(name), &usage.head, exports),
        None => {
            exports.iter().try_for_each(|(export, label)| {
                note_inclusion(expander, &body.scope, export, *label)
            })?;
            expander.offer(body, None, &usage.head, exports)
        }
    }
}

fn include_module(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    let [spec] = &usage.operands[..] else { return Err(usage.malformed()) };
    let mut set = ganz::include_set(spec)?;
    let context = set.origin().context(&usage.head);
    let imports = match template(expander, set.origin())? {
        None => expander.take(&set, &context, &[0], spec.span)?,
        Some(template) => {
            let arguments = arguments(&mut set, &template, &context)?;
            let marks = context.wrap.only_marks();
            let export = |(export, label): (Syntax, Label)| {
                Imported::new(name_of(&export), marks.clone(), label)
            };
            let exports = instantiate(expander, body, &template, &arguments)?;
            expander.select(&set, exports.into_iter().map(export).collect())?
        }
    };
    for import in imports {
        let identifier = context.with_name(import.name).with_wrap(import.marks.clone());
        note_inclusion(expander, &body.scope, &identifier, import.label)?;
        expander.declare_imports(body, vec![import], &context)?;
    }
    Ok(())
}

/// The binding that an inclusion has given `identifier` in `rib`.
fn included_in(rib: &Rib, identifier: &Syntax) -> Option<Label> {
    rib.get(note_for(identifier), &identifier.wrap)
}

fn bind_import(rib: &Rib, import: &Syntax, label: Label) {
    rib.bind(name_of(import), &import.wrap, label);
    rib.bind(note_for(import), &import.wrap, label);
}

/// The names that a template exports. They have no bindings until it is included.
fn offered_by(template: &Template) -> Result<Vec<Imported>> {
    let module = ganz::module(&template.operands, template.keyword.span)?;
    let unbound = |(export, _): &(Syntax, _)| {
        Imported::new(name_of(export), Wrap::default(), Hidden::NotImported.label())
    };
    Ok(module.exports.iter().map(unbound).collect())
}

/// What stands for each of a template's import identifiers beside `context`. The pairs that rename
/// only those leave the set.
fn arguments(set: &mut ImportSet, template: &Template, context: &Syntax) -> Result<Vec<Syntax>> {
    let Some(inner) = set.inner_mut() else {
        return Ok(template.imports.iter().map(|it| context.with_name(name_of(it))).collect());
    };
    let before = arguments(inner, template, context)?;
    let ImportSet::Rename(inner, pairs) = set else { return Ok(before) };
    let renamed = |argument: &Syntax| {
        let pair = pairs.iter().find(|(old, _)| name_of(old) == name_of(argument));
        pair.map_or(argument.clone(), |(_, new)| context.with_name(*new))
    };
    let (after, exports) =
        (before.iter().map(renamed).collect(), inner.select(offered_by(template)?)?);
    pairs.retain(|(old, _)| {
        let old = name_of(old);
        exports.iter().any(|it| it.name == old) || before.iter().all(|it| name_of(it) != old)
    });
    Ok(after)
}

fn imported_twice(expander: &Expander, identifier: &Syntax) -> Box<Diagnostic> {
    expander
        .error(identifier, format!("`{}` is imported twice", name_of(identifier)))
        .help("leave one out with `except`, or give it another name with `rename`")
}

/// The top level may define a name again, but no scope may include one again.
fn note_inclusion(
    expander: &Expander,
    scope: &Scope,
    identifier: &Syntax,
    label: Label,
) -> Result<()> {
    match scope.rib.bind(note_for(identifier), &identifier.wrap, label) {
        Some(_) => Err(imported_twice(expander, identifier)),
        None => Ok(()),
    }
}

/// The forms of a module, cut off from all around them but the modules that are named there now.
fn enclosed(expander: &mut Expander, forms: &[Syntax]) -> Result<Vec<Syntax>> {
    let (modules, language) = (Rc::new(Rib::default()), Rc::new(Rib::default()));
    // An included file could name any module.
    let spelled = Syntax::names_in(forms, |_| false);
    let includes = ["include", "include-ci"].iter().any(|it| spelled.contains(&Name::new(it)));
    for context in Syntax::contexts(forms) {
        modules.bind_all_others(&context.wrap, Hidden::NotImported.label());
        let names =
            if includes { context.wrap.visible_names() } else { spelled.iter().copied().collect() };
        for name in names {
            if let Some(label) = expander.module_label(&context.with_name(name)) {
                modules.bind(name, &context.wrap, label);
            }
        }
        for library in Import::all(ganz::LANGUAGE) {
            for it in expander.exports_of(library.set.origin(), &context, &[0], None)? {
                language.bind(it.name, &it.marks, it.label);
            }
        }
    }
    Ok(forms.iter().map(|form| form.in_scope(&modules).in_scope(&language)).collect())
}

/// The module with import identifiers that `origin` names, if it names such a one.
fn template(expander: &mut Expander, origin: &Origin) -> Result<Option<Template>> {
    let (library, span) = match origin {
        Origin::Library(name, _, form) => (name.clone(), form.as_ref().and_then(|it| it.span)),
        Origin::Module(name) => match expander.module_named(name)? {
            Some(interface) => return Ok(interface.as_template().cloned()),
            None => (LibraryName(vec![name_of(name)]), name.span),
        },
    };
    let unit = expander.loader.import(&library, span.or(expander.context.span))?;
    let Some(Meaning::Module(interface)) =
        unit.interface.template.and_then(|label| unit.meaning(label.index))
    else {
        return Ok(None);
    };
    expander.note_import(&unit, &[0])?;
    Ok(interface.as_template().cloned())
}

/// Binds `import` in `imports` as `argument` is bound: now, and again when the scope of the
/// inclusion has all its definitions. Until then an argument with no binding is a variable.
fn link(
    expander: &mut Expander,
    body: &mut Body,
    imports: &Rc<Rib>,
    import: &Syntax,
    argument: &Syntax,
) {
    let early = argument.visible_binding();
    let label = early.unwrap_or_else(|| {
        let (label, var) = (expander.new_label(false), expander.temporary("import"));
        let binding = Binding::Variable(Variable::Local(var), expander.context.phase);
        expander.registry.bindings.insert(label, binding);
        label
    });
    bind_import(imports, import, label);

    let (imports, scope) = (Rc::clone(imports), Rc::clone(&body.scope.rib));
    let (import, mut argument) = (import.clone(), argument.clone());
    argument.span = expander.span_of(&argument);
    body.defer(move |expander| {
        let Some(late) = argument.visible_binding() else {
            let name = name_of(&argument);
            let message = format!("the module imports `{name}`, which is not bound here");
            return Err(expander.error(&argument, message));
        };
        // An export is bound in the scope that follows, so it replaces nothing that came before.
        if early.is_none() || included_in(&scope, &argument) != Some(late) {
            bind_import(&imports, &import, late);
        }
        Ok(())
    });
}

/// Scans a template's forms into `body`, with each import identifier bound as its argument is.
/// Gives its exports.
fn instantiate(
    expander: &mut Expander,
    body: &mut Body,
    template: &Template,
    arguments: &[Syntax],
) -> Result<Vec<(Syntax, Label)>> {
    let imports = Rc::new(Rib::default());
    for (import, argument) in template.imports.iter().zip(arguments) {
        link(expander, body, &imports, import, argument);
    }

    let module = ganz::module(&template.operands, template.keyword.span)?;
    let forms = module.inclusions.iter().chain(module.forms);
    let forms: Vec<_> = forms.map(|form| form.in_scope(&imports)).collect();
    let scope = expander.scan_module(body, &forms)?;
    if let Some(twice) =
        template.imports.iter().find(|it| scope.get(it, expander.context.phase).is_some())
    {
        return Err(expander.error(
            twice,
            format!("`{}` is imported, and bound again in the module", name_of(twice)),
        ));
    }
    fenced_exports(expander, &scope, &module, &template.imports, body.is_top)
}

/// The exports of a module. A macro with an `indirect-export` gets a fence, behind which are the
/// other private names.
fn fenced_exports(
    expander: &mut Expander,
    scope: &Scope,
    module: &ganz::Module,
    imports: &[Syntax],
    is_top: bool,
) -> Result<Vec<(Syntax, Label)>> {
    let is_import = |identifier: &Syntax| imports.iter().any(|it| it.binds(identifier));
    let names = module.exports.iter().map(|export| &export.0);
    if let Some(import) = names.clone().find(|it| is_import(it)) {
        let name = name_of(import);
        let message = format!("`{name}` is exported, but the module does not define it");
        return Err(expander
            .error(import, message)
            .help("an import identifier cannot be exported"));
    }
    let mut exports = expander.module_exports(scope, names)?;
    // An included macro is held back by the module that it is from.
    let is_own = |it: &Syntax| included_in(&scope.rib, it).is_none();
    let mut fences = Vec::new();
    for ((export, label), (_, indirect)) in exports.iter_mut().zip(&module.exports) {
        let Some(indirect) = indirect else { continue };
        let listed = expander.module_exports(scope, indirect.iter().filter(|it| !is_import(it)))?;
        if !is_own(export) {
            continue;
        }
        let fence = Rc::new(scope.rib.relabelled(|_| Some(Hidden::NotExported.label())));
        for (name, mut label) in listed {
            if is_own(&name) {
                label = expander.fenced_macro(label, Rc::clone(&fence), is_top);
            }
            fence.bind(name_of(&name), &name.wrap, label);
        }
        *label = expander.fenced_macro(*label, Rc::clone(&fence), is_top);
        fences.push(fence);
    }
    // The exports are in reach, but a macro among them brings its own fence.
    for fence in fences {
        for (export, label) in &exports {
            fence.bind(name_of(export), &export.wrap, *label);
        }
    }
    Ok(exports)
}
