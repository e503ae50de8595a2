//! The forms of the reflective tower: `module`, `import`, `import-for-all` and `begin-for-syntax`.

use std::rc::Rc;

use cargo_scheme_runtime::io::printer;
use cargo_scheme_runtime::syntax::{Name, Rib, Syntax};

use crate::diagnostic::Result;
use crate::dialect::{self, tower};
use crate::expand::body::Body;
use crate::expand::forms::syntax;
use crate::expand::keyword::{Use, keywords};
use crate::expand::{self, Expander};
use crate::module::{ImportSet, Imported, Origin, VersionReference};

keywords! {
    "tower:module" "name (export …) form …" => Definition(module);
    "tower:import" "module [renaming-procedure]" => Definition(import);
    "import-for-all" "module [renaming-procedure]" => Definition(import);
    "begin-for-syntax" "form …" => Definition(begin_for_syntax);
    "tower:quasisyntax" "template" => Expression(syntax);
}

/// Such a module is a unit of its own, expanded at once and with fresh instances.
fn module(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    usage.check_top_level(body)?;
    let mut module = tower::module(&usage.operands, usage.span)?;
    let name = module.name.take().expect("it is a library");
    module.name = Some(expander.loader.unused_name(&name));
    let declared = expander.job().declarations.len();
    let unit = expand::unit(expander.loader, module)?;
    // The modules that it declares are its own.
    expander.loader.job_mut().declarations.truncate(declared);
    expander.loader.declare(name, unit);
    Ok(())
}

/// Each form is expanded and evaluated before the next is looked at.
fn begin_for_syntax(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    usage.check_top_level(body)?;
    let known = body.scope.additions();
    for form in &usage.operands {
        let form = body.scope.catch_up(form, known, expander.context.phase);
        expander.define_one_phase_up(body, &form)?;
    }
    Ok(())
}

/// Also `import-for-all`.
fn import(expander: &mut Expander, body: &mut Body, usage: &Use) -> Result<()> {
    usage.check_top_level(body)?;
    let ([module] | [module, _]) = &usage.operands[..] else { return Err(usage.malformed()) };
    let origin = match module.as_identifier().map(tower::built_in) {
        Some(Some(library)) => Origin::Library(library, VersionReference::ANY, None),
        Some(None) => Origin::Module(module.clone()),
        None => Origin::Library(
            dialect::library_name(module)?.0,
            VersionReference::ANY,
            Some(module.clone()),
        ),
    };
    let unit = expander.loader.load_origin(&origin, usage.span)?;
    let is_for_all = usage.keyword.name == "import-for-all";
    expander.import_here(body, &unit, if is_for_all { &[0, 1] } else { &[0] })?;

    let mut imports = unit.exports_in(&usage.head.wrap.only_marks());
    if let Some(renamer) = usage.operands.get(1) {
        imports = renamed(expander, imports, renamer)?;
    }
    let rib = Rc::new(Rib::from_phase(expander.context.phase));
    let level = if is_for_all { Rc::clone(&rib) } else { rib.at_phase(expander.context.phase) };
    imports.retain(|it| !expander.gives_way(it, &usage.head.with_name(it.name)));
    for Imported { name, marks, label, .. } in &imports {
        level.bind(*name, marks, *label);
    }
    expander.note_offer(&unit, &ImportSet::All(origin), &imports, module.span);
    body.scope.add(rib, imports.iter().map(|it| it.name));
    Ok(())
}

/// The imports under the names that the procedure `renamer` gives them, if it gives them any.
fn renamed(
    expander: &mut Expander,
    imports: Vec<Imported>,
    renamer: &Syntax,
) -> Result<Vec<Imported>> {
    let code = expander.one_phase_up(renamer, |expander, form| expander.expression(form))?;
    let procedure = expander.evaluate(&code, renamer)?;
    let procedure = expander.registry.instances.cx.new_root(procedure);
    let mut kept = Vec::new();
    for import in imports {
        let cx = &mut expander.registry.instances.cx;
        let (old, procedure) = (import.name.to_symbol(cx), *cx.root(procedure));
        let new = expander.call(procedure, &[old], renamer)?;
        if let Some(symbol) = new.as_symbol() {
            kept.push(Imported { name: Name::new(symbol.name()), ..import });
        } else if new.is_true() {
            let message = format!(
                "`{}` is renamed to {}, which is not a symbol or #f",
                import.name,
                printer::brief(new)
            );
            return Err(expander.error(renamer, message));
        }
    }
    Ok(kept)
}
