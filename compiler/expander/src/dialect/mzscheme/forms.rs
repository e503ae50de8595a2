//! MzScheme's forms: `module`, `require` and its kin, and the usual meanings of the implicit forms.

use cargo_scheme_runtime::syntax::{Name, Syntax, Wrap};

use super::provide::provisions;
use super::require::requirement;
use crate::core::{Constant, Expr};
use crate::diagnostic::Result;
use crate::dialect::mzscheme;
use crate::expand::body::{Body, Deferred, Target};
use crate::expand::keyword::{Use, keywords};
use crate::expand::{self, DYNAMIC, Expander, Timing, name_of};
use crate::module::{Declaration, LibraryName, Origin, Unit};

keywords! {
    "mzscheme:module" "name language form …" => Definition(module);
    "require" "require-spec …" => Definition(require);
    "require-for-syntax" "require-spec …" => Definition(require);
    "require-for-template" "require-spec …" => Definition(require);
    "provide" "provide-spec …" => Definition(provide);
    "#%module-begin" "form …" => Definition(module_begin);
    "#%plain-module-begin" "form …" => Definition(module_begin);
    "#%app" "procedure argument …" => Implicit(application);
    "#%datum" ". datum" => Implicit(datum);
    "#%top" ". identifier" => Implicit(top);
}

/// Such a module is a unit of its own, expanded at once and with fresh instances.
fn module(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    if !body.is_top || !expander.context.policy.runs_in_order || expander.context.phase > 0 {
        return Err(usage.error("a `module` may stand only at the top level of a script"));
    }
    let identifier = mzscheme::own_name(&usage.operands, usage.span)?;
    let own = name_of(identifier);
    if mzscheme::is_reserved(own) {
        return Err(
            expander.error(identifier, format!("the module name `{own}` is built in, or reserved"))
        );
    }
    let name = mzscheme::declared_name(prefixed(expander, identifier)?);
    let loader = &mut *expander.loader;
    let predecessor = loader.job().declared(&name).cloned();
    if predecessor.as_ref().is_some_and(|old| old.interface.locations.is_none()) {
        return Err(usage
            .error(format!("`{own}` cannot be declared again, since its definitions are constants"))
            .help("write `(compile-enforce-module-constants #f)` before its first declaration"));
    }
    // No look at the script can tell how often a macro from elsewhere declares one name.
    let is_from_macro = !usage.head.wrap.has_marks_of(&Wrap::default());
    let unused = loader.unused_name(&name);
    let declaration = Declaration {
        is_redeclarable: expander.context.policy.redeclares_modules
            || is_from_macro
            || predecessor.is_some(),
        predecessor: predecessor.clone(),
        ..mzscheme::module(loader, &usage.operands, unused, usage.span)?
    };
    let unit = expand::unit(loader, declaration)?;
    if let Some(cycle) = predecessor.as_ref().and_then(|old| expander.cycle_of_imports(&unit, old))
    {
        return Err(usage.error(format!("`{own}` imports itself")).help(cycle.join(" imports ")));
    }
    if expander.has_inspectors()
        && !inspect(expander, body, &unit, predecessor.as_deref(), identifier)?
    {
        return Ok(());
    }
    let unit = expander.loader.declare(name, unit);
    let Some(old) = predecessor else { return Ok(()) };

    expander.supersede(old.id, unit.id)?;
    expander.unit.imports.push((unit.clone(), Timing::InPlace));
    body.push(Target::Nothing, Deferred::Done(unit.succession_of(&old)), usage.span);
    Ok(())
}

/// The name of a module, after the prefix that running code may have set.
fn prefixed(expander: &mut Expander, own: &Syntax) -> Result<Name> {
    if !expander.registry.instances.has_instance_of(&LibraryName::new(DYNAMIC)) {
        return Ok(name_of(own));
    }
    let parameter = expander.standard_variable(DYNAMIC, "current-module-name-prefix")?;
    let prefix = expander.evaluate(&Expr::call(parameter, Vec::new(), None), own)?.as_symbol();
    Ok(prefix
        .map_or(name_of(own), |prefix| Name::new(&format!("{}{}", prefix.name(), name_of(own)))))
}

/// Has the code inspector check the declaration of `unit`, and take control of it. Gives false if it is
/// known already that the checks will fail.
fn inspect(
    expander: &mut Expander,
    body: &mut Body,
    unit: &Unit,
    predecessor: Option<&Unit>,
    name: &Syntax,
) -> Result<bool> {
    let replaced = predecessor.map(|old| ("check-control", old.id, name_of(name)));
    let used = unit
        .interface
        .protected_uses
        .iter()
        .map(|&(owner, export)| ("check-access", owner, export));
    let mut may_pass = true;
    for (check, module, subject) in replaced.into_iter().chain(used) {
        may_pass &= !expander.lacks_control(module, name)?;
        let check = expander.inspection(check, module, subject)?;
        body.push(Target::Nothing, Deferred::Done(check), name.span);
    }
    let control = expander.inspection("take-control!", unit.id, name_of(name))?;
    body.push(Target::Nothing, Deferred::Done(control), name.span);
    Ok(may_pass)
}

/// Also `require-for-syntax` and `require-for-template`.
fn require(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    usage.check_top_level(body)?;
    usage.operands.iter().try_for_each(|spec| match usage.keyword.name {
        "require-for-syntax" => {
            expander.one_phase_up(spec, |it, spec| require_one(it, body, spec, 0))
        }
        "require-for-template" => require_one(expander, body, spec, -1),
        _ => require_one(expander, body, spec, 0),
    })
}

fn require_one(expander: &mut Expander, body: &mut Body, spec: &Syntax, level: i64) -> Result<()> {
    let requirement = requirement(spec)?;
    let mut context = requirement.path.head().unwrap_or_else(|| requirement.path.clone());
    context.span = expander.span_of(&requirement.path);
    let set = requirement.import_set(resolve_module_path(expander, &requirement.path)?)?;
    let unit = expander.loader.load_origin(set.origin(), context.span)?;
    expander.import_here(body, &unit, &[level])?;

    let mut imports = expander.select(&set, unit.exports_in(&context.wrap.only_marks()))?;
    for (import, local) in imports.iter_mut().zip(&requirement.locals) {
        import.marks = local.wrap.only_marks();
    }
    expander.note_offer(&unit, &set, &imports, spec.span.filter(|_| level >= 0));
    if level < 0 {
        // A template is resolved at its code's phase, if there is none below.
        imports.retain(|it| {
            let identifier = context.with_name(it.name).with_wrap(it.marks.clone());
            body.scope.get(&identifier, expander.context.phase).is_none()
        });
    }
    expander.bind_required(body, set.origin(), imports, &context)
}

/// The module that `path` names in a `require`. If the code that runs in this heap could have installed
/// a resolver or a load handler, those decide.
fn resolve_module_path(expander: &mut Expander, path: &Syntax) -> Result<Origin> {
    let may_have_resolver = expander.registry.instances.has_instance_of(&LibraryName::new(DYNAMIC));
    if !may_have_resolver || path.as_identifier().is_some() {
        return mzscheme::origin(expander.loader, path);
    }
    let Ok(datum) = Constant::of(path.to_datum(&mut expander.registry.instances.cx)) else {
        return mzscheme::origin(expander.loader, path);
    };
    let resolver = expander.standard_variable(DYNAMIC, "resolve-if-customised")?;
    let call = Expr::call(resolver, vec![Expr::Constant(datum)], None);
    let Some(symbol) = expander.evaluate(&call, path)?.as_symbol() else {
        return mzscheme::origin(expander.loader, path);
    };
    let name = path.with_name(Name::new(symbol.name()));
    Ok(match mzscheme::origin(expander.loader, &name)? {
        Origin::Library(name, version, _) => Origin::Library(name, version, Some(path.clone())),
        origin => origin,
    })
}

/// The specs are looked at when the body has been expanded.
fn provide(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    if !body.is_top || !expander.unit.module_body.has_language() || expander.context.phase > 0 {
        return Err(usage.error("`provide` may stand only at the top level of a `module`"));
    }
    expander.unit.provided.specs.extend(provisions(&usage.operands)?);
    Ok(())
}

/// Also `#%plain-module-begin`, which does not import `mzscheme` for syntax.
fn module_begin(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    if !body.is_top || !expander.unit.module_body.begin_body() {
        return Err(usage.error(format!(
            "`{}` may stand only around the whole body of a module",
            usage.keyword.name
        )));
    }
    if usage.keyword.name == "#%module-begin" {
        let [language] = LibraryName::new(mzscheme::LANGUAGE[0]).0[..] else {
            unreachable!("it has one part")
        };
        let spec = usage.head.with_name(language).with_wrap(Wrap::default());
        expander.one_phase_up(&spec, |it, spec| require_one(it, body, spec, 0))?;
    }
    expander.nested_scan(body, usage.operands.clone())
}

fn application(expander: &mut Expander, form: &Syntax) -> Result<Expr> {
    if form.as_list().is_some_and(|items| items.is_empty()) {
        return Ok(Expr::NULL);
    }
    expander.application(form)
}

fn datum(expander: &mut Expander, form: &Syntax) -> Result<Expr> {
    expander.quotation(form)
}

/// What the identifier means at the top level, whatever local binding hides that.
fn top(expander: &mut Expander, form: &Syntax) -> Result<Expr> {
    let name: Name = expander.identifier(form)?;
    let label = form.wrap.labels(name).find(|label| label.is_top_level);
    let binding = label.map(|label| expander.binding(label, form)).transpose()?.flatten();
    expander.reference_to(form, binding)
}
