//! The modules of the reflective tower: each level has its own bindings, an import counts from where
//! it stands, and a module runs when an import of it is evaluated.

pub(super) mod forms;

use cargo_scheme_runtime::syntax::{Name, Span, Syntax};

use super::{expected, name_of, operands, plain_export};
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{
    Assigners, Declaration, Import, LibraryName, PhaseHelp, Phases, Policy, Redefinition,
};

pub(super) const POLICY: Policy = Policy {
    redefinition: Redefinition::OfAll,
    assigners: Assigners::Importers,
    phases: Phases::Declared,
    runs_in_order: true,
    freezes_templates: true,
    assigns_standard_bindings: true,
    inserts_data: true,
    defers_unbound: true,
    phase_help: PhaseHelp {
        for_syntax: "define it one level up, or import it there with `(begin-for-syntax (import module))`",
        for_run: "define or import it outside `begin-for-syntax`",
    },
    ..Policy::STRICT
};

pub(super) const LANGUAGE: &[&[&str]] = &[&["cargo-scheme", "tower"]];

/// The library behind a built-in module's name.
pub(super) fn built_in(name: Name) -> Option<LibraryName> {
    match name.as_str() {
        "scheme" => Some(LibraryName::new(LANGUAGE[0])),
        "syntax-case" => Some(LibraryName::new(&["cargo-scheme", "tower", "syntax-case"])),
        _ => None,
    }
}

/// The operands of a `module` form. It keeps no binding of the place where it was written.
pub(super) fn module(operands: &[Syntax], span: Option<Span>) -> Result<Declaration> {
    let [name, exports, forms @ ..] = operands else {
        return Err(Diagnostic::new("expected `(module name (export …) form …)`", span));
    };
    let exports =
        exports.without_ribs().as_list().ok_or_else(|| expected("a list of exports", exports))?;
    Ok(Declaration {
        language: Import::all(LANGUAGE),
        exports: exports.iter().map(plain_export).collect::<Result<_>>()?,
        body: forms.iter().map(Syntax::without_ribs).collect(),
        ..Declaration::new(Some(LibraryName(vec![name_of(name)?])), POLICY)
    })
}

/// The module that `form` declares, under the name `wanted` if that ends in its own.
pub(super) fn library(form: &Syntax, wanted: Option<&LibraryName>) -> Result<Declaration> {
    let mut library = module(&operands(form), form.span)?;
    match wanted {
        Some(wanted) if library.name.as_ref().is_some_and(|own| wanted.0.ends_with(&own.0)) => {
            library.name = Some(wanted.clone());
        }
        _ => {}
    }
    Ok(library)
}
