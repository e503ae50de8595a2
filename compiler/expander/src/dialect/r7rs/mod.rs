//! R7RS's `define-library`.

pub(super) mod features;

use cargo_scheme_runtime::syntax::Syntax;

use self::features::choose_clause;
use super::{expected, import_spec, plain_export};
use crate::diagnostic::Result;
use crate::expand::Loader;
use crate::module::{Assigners, Declaration, Export, Policy, Redefinition};
use crate::source::split;

/// The report leaves both kinds of redefinition open, and real programs count on them.
pub(super) const POLICY: Policy =
    Policy { redefinition: Redefinition::OfAll, assigners: Assigners::Macros, ..Policy::STRICT };

pub(super) const TOP_LEVEL: &[&[&str]] = &[
    &["scheme", "base"],
    &["scheme", "case-lambda"],
    &["scheme", "char"],
    &["scheme", "complex"],
    &["scheme", "cxr"],
    &["scheme", "eval"],
    &["scheme", "file"],
    &["scheme", "inexact"],
    &["scheme", "lazy"],
    &["scheme", "load"],
    &["scheme", "process-context"],
    &["scheme", "read"],
    &["scheme", "repl"],
    &["scheme", "time"],
    &["scheme", "write"],
];

pub(super) fn library(loader: &mut dyn Loader, form: &Syntax) -> Result<Declaration> {
    let parts = form.as_list().unwrap_or_default();
    let [_, name, declarations @ ..] = &parts[..] else {
        return Err(expected("`(define-library name declaration …)`", form));
    };
    let (library_name, None) = import_spec::library_name(name)? else {
        return Err(expected("a library name without a version", name));
    };
    let mut library = Declaration::new(Some(library_name), POLICY);
    declare(loader, &mut library, declarations)?;
    Ok(library)
}

fn declare(
    loader: &mut dyn Loader,
    library: &mut Declaration,
    declarations: &[Syntax],
) -> Result<()> {
    declarations.iter().try_for_each(|declaration| {
        declare_one(loader, library, declaration).or_else(|error| loader.job_mut().pass_over(error))
    })
}

fn declare_one(
    loader: &mut dyn Loader,
    library: &mut Declaration,
    declaration: &Syntax,
) -> Result<()> {
    let (keyword, operands) = split(declaration).unwrap_or_default();
    match keyword {
        "begin" => library.body.extend(operands),
        "cond-expand" => {
            let chosen = choose_clause(loader, &operands)?;
            declare(loader, library, &chosen)?;
        }
        "export" => {
            library.exports.extend(operands.iter().map(export).collect::<Result<Vec<_>>>()?)
        }
        "export-yielding" if loader.job().is_standard => {
            let exports = operands.iter().map(export).collect::<Result<Vec<_>>>()?;
            library.yielding.extend(exports.iter().map(|it| it.name));
            library.exports.extend(exports);
        }
        "import" => library
            .imports
            .extend(operands.iter().map(import_spec::import).collect::<Result<Vec<_>>>()?),
        "include" | "include-ci" => {
            for file in &operands {
                library.body.extend(loader.include(file, keyword == "include-ci", &[])?);
            }
        }

        "include-library-declarations" => {
            for file in &operands {
                let included = loader.include(file, false, &[])?;
                declare(loader, library, &included)?;
            }
        }
        _ => {
            return Err(expected("a library declaration", declaration)
                .help("definitions and expressions go inside `(begin …)`"));
        }
    }
    Ok(())
}

fn export(spec: &Syntax) -> Result<Export> {
    match split(spec) {
        Some(("rename", pair)) => {
            let (identifier, name) = import_spec::rename(&Syntax::list(pair, spec.span))?;
            Ok(Export { identifier, name })
        }
        _ => plain_export(spec),
    }
}
