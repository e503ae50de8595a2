//! MzScheme's `module`: it has a language, and its imports and exports are forms of its body.

pub(super) mod forms;
mod path;
mod provide;
mod require;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::syntax::{Name, Span, Syntax};
use rustc_hash::FxHashSet;

use super::{expected, keyword, name_of, operands};
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::Loader;
use crate::module::{
    Assigners, Declaration, Import, ImportSet, LibraryName, PhaseHelp, Phases, Policy,
};
use crate::source::split;

pub(crate) use path::{declared_name, file_path, origin};

pub(super) const POLICY: Policy = Policy {
    assigners: Assigners::Owner,
    phases: Phases::Declared,
    inserts_data: true,
    curries_definitions: true,
    quotes_wildcard: true,
    binds_any_value: true,
    notes_templates_in: Some(&["cargo-scheme", "mzscheme", "built-syntax"]),
    evaluates_empty_list: true,
    has_undefined_value: true,
    notation: Notation::MzScheme,
    phase_help: PhaseHelp {
        for_syntax: "a transformer sees what `require-for-syntax` imports and `define-for-syntax` defines",
        for_run: "code that runs sees what `require` imports and `define` defines",
    },
    ..Policy::STRICT
};

pub(crate) const LANGUAGE: &[&[&str]] = &[&["mzscheme"]];

/// Whether `form` is `(module name language …)`, with a module path for its language.
pub(super) fn has_its_shape(form: &Syntax) -> bool {
    let Some(("module", operands)) = split(form) else { return false };
    matches!(&operands[..], [name, language, ..] if name.as_identifier().is_some() && path::is_path(language))
}

/// Whether no program may declare a module of this name.
pub(crate) fn is_reserved(name: Name) -> bool {
    LANGUAGE[0] == [name.as_str()] || name.as_str().starts_with("#%")
}

/// Whether a file with no directive is a script of this dialect.
pub(super) fn is_script(forms: &[Syntax]) -> bool {
    forms.iter().any(has_its_shape) || forms.first().and_then(keyword) == Some("require")
}

/// The operands of a `module` form, as the module `name`.
pub(crate) fn module(
    loader: &mut dyn Loader,
    operands: &[Syntax],
    name: LibraryName,
    span: Option<Span>,
) -> Result<Declaration> {
    own_name(operands, span)?;
    let [_, language, forms @ ..] = operands else { unreachable!("`own_name` has looked") };
    let set = ImportSet::All(origin(loader, language)?);
    Ok(Declaration {
        shaped_by: Some(Import { set, levels: vec![0], span: language.span.or(span) }),
        body: forms.iter().map(Syntax::without_context).collect(),
        ..Declaration::new(Some(name), POLICY)
    })
}

/// The name that the operands of a `module` form give it.
pub(crate) fn own_name(operands: &[Syntax], span: Option<Span>) -> Result<&Syntax> {
    match operands {
        [name, _, ..] => name_of(name).map(|_| name),
        _ => Err(Diagnostic::new("expected `(module name language form …)`", span)),
    }
}

/// The module `name`, which must be all that its file holds, and be named as the file is.
pub(super) fn library(
    loader: &mut dyn Loader,
    forms: &[Syntax],
    name: &LibraryName,
) -> Result<Declaration> {
    let (file, stem) = (loader.job().file, loader.job().file_stem());
    let declaration = forms.iter().find(|form| keyword(form) == Some("module"));
    let Some(form) = declaration.or(forms.first()) else {
        return Err(Diagnostic::new(
            format!("`{file}` does not declare the module `{stem}`"),
            loader.job().start(),
        ));
    };
    if declaration.is_none() {
        return Err(expected(&format!("`(module {stem} language form …)`"), form));
    } else if let Some(other) = forms.iter().find(|other| !std::ptr::eq(*other, form)) {
        return Err(Diagnostic::new(
            format!("`{file}` holds more than the declaration of `{stem}`"),
            other.span,
        )
        .help("a file that is reached by a path must hold one module, and nothing else"));
    }
    let operands = operands(form);
    let own = own_name(&operands, form.span)?;
    if name_of(own)? != stem && name.0.last() != Some(&name_of(own)?) {
        return Err(expected(&format!("the file's own name, `{stem}`"), own));
    }
    module(loader, &operands, name.clone(), form.span)
}

/// Whether a script may declare a module again. If it cannot, the definitions of its modules are
/// constants. This errs on the side of yes.
pub(super) fn may_redeclare(forms: &[Syntax]) -> bool {
    let mut names = FxHashSet::default();
    forms.iter().any(|form| match split(form) {
        Some(("module", operands)) if !operands.is_empty() => {
            !names.insert(operands[0].as_identifier()) || could_declare(&operands)
        }
        Some(("require" | "require-for-syntax" | "require-for-template", _)) => false,
        // It may be the use of a macro that declares the module which it names.
        Some((_, operands)) if operands.iter().any(|it| names.contains(&it.as_identifier())) => {
            true
        }
        _ => could_declare(std::slice::from_ref(form)),
    })
}

fn could_declare(forms: &[Syntax]) -> bool {
    let names = Syntax::names_in(forms, |_| false);
    let signs = ["module", "eval", "load", "load/use-compiled", "compile-enforce-module-constants"];
    signs.iter().any(|sign| names.contains(&Name::new(sign)))
}
