//! R7RS's `define-library`, and the feature requirements of `cond-expand`.

use cargo_scheme_runtime::syntax::Syntax;

use super::{expected, import_spec, plain_export, split};
use crate::diagnostic::Result;
use crate::load::Job;
use crate::module::{Declaration, Export, Policy};

/// The report leaves both kinds of redefinition open, and real programs count on them.
pub(super) const POLICY: Policy = Policy {
    shadows_imports: true,
    redefines: true,
    assigns_exports: true,
    lets_macros_assign: true,
    ..Policy::STRICT
};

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

pub(super) fn library(job: &mut Job, form: &Syntax) -> Result<Declaration> {
    let parts = form.as_list().unwrap_or_default();
    let [_, name, declarations @ ..] = &parts[..] else {
        return Err(expected("`(define-library name declaration …)`", form));
    };
    let (library_name, None) = import_spec::library_name(name)? else {
        return Err(expected("a library name without a version", name));
    };
    let mut library = Declaration::new(Some(library_name), POLICY);
    declare(job, &mut library, declarations)?;
    Ok(library)
}

fn declare(job: &mut Job, library: &mut Declaration, declarations: &[Syntax]) -> Result<()> {
    for declaration in declarations {
        let (keyword, operands) = split(declaration).unwrap_or_default();
        match keyword {
            "begin" => library.body.extend(operands),
            "cond-expand" => {
                let chosen = choose_clause(job, &operands)?;
                declare(job, library, &chosen)?;
            }
            "export" => {
                library.exports.extend(operands.iter().map(export).collect::<Result<Vec<_>>>()?)
            }
            "import" => library
                .imports
                .extend(operands.iter().map(import_spec::import).collect::<Result<Vec<_>>>()?),
            "include" | "include-ci" => {
                for file in &operands {
                    library.body.extend(job.include(file, keyword == "include-ci")?);
                }
            }

            "include-library-declarations" => {
                for file in &operands {
                    let included = job.include(file, false)?;
                    declare(job, library, &included)?;
                }
            }
            _ => {
                return Err(expected("a library declaration", declaration)
                    .help("definitions and expressions go inside `(begin …)`"));
            }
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

/// The forms of the first clause of a `cond-expand` whose requirement holds; none if none does.
pub(crate) fn choose_clause(job: &mut Job, clauses: &[Syntax]) -> Result<Vec<Syntax>> {
    for clause in clauses {
        let parts = clause.as_list().unwrap_or_default();
        let (requirement, forms) =
            parts.split_first().ok_or_else(|| expected("`(requirement form …)`", clause))?;
        if holds(job, requirement)? {
            return Ok(forms.to_vec());
        }
    }
    Ok(Vec::new())
}

fn holds(job: &mut Job, requirement: &Syntax) -> Result<bool> {
    if let Some(feature) = requirement.as_identifier() {
        let features = &job.session.options.features;
        return Ok(feature.as_str() == "else" || features.iter().any(|it| it == feature.as_str()));
    }
    let (keyword, operands) = split(requirement).unwrap_or_default();
    let mut each =
        |operands: &[Syntax]| operands.iter().map(|it| holds(job, it)).collect::<Result<Vec<_>>>();
    match (keyword, &operands[..]) {
        ("and", _) => Ok(!each(&operands)?.contains(&false)),
        ("or", _) => Ok(each(&operands)?.contains(&true)),
        ("not", [inner]) => Ok(!holds(job, inner)?),
        ("library", [name]) => Ok(job.has_library(&import_spec::library_name(name)?.0)),
        _ => Err(expected("a feature requirement", requirement)),
    }
}
