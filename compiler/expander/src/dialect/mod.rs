//! The dialects: thin fronts that tell what a file is, and parse it into the module core.

mod import_spec;
mod r6rs;
mod r7rs;

use std::str::FromStr;

use cargo_scheme_runtime::syntax::{Name, Span, Syntax};
pub(crate) use r7rs::choose_clause;

use crate::diagnostic::{Diagnostic, Result};
use crate::module::{Declaration, Import, Job, LibraryName, Policy};
use crate::source::{Source, show};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Dialect {
    R7rs,
    R6rs,
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(name: &str) -> std::result::Result<Dialect, String> {
        match name {
            "r7rs" => Ok(Dialect::R7rs),
            "r6rs" => Ok(Dialect::R6rs),
            _ => Err(format!("the dialect `{name}` is not supported; `r7rs` and `r6rs` are")),
        }
    }
}

impl Dialect {
    fn program_policy(self) -> Policy {
        match self {
            Dialect::R7rs => r7rs::POLICY,
            Dialect::R6rs => r6rs::POLICY,
        }
    }

    /// The libraries that make a script's top level.
    fn top_level(self) -> Vec<Import> {
        let names = match self {
            Dialect::R7rs => r7rs::TOP_LEVEL,
            Dialect::R6rs => r6rs::TOP_LEVEL,
        };
        names.iter().map(|parts| Import::whole(LibraryName::new(parts))).collect()
    }
}

/// The name at the head of a declaration, and the rest. Declarations are known by spelling, since
/// nothing is bound yet where they stand.
fn split(form: &Syntax) -> Option<(&'static str, Vec<Syntax>)> {
    let mut items = form.as_list().filter(|items| !items.is_empty())?;
    Some((items.remove(0).as_identifier()?.as_str(), items))
}

fn keyword(form: &Syntax) -> Option<&'static str> {
    Some(form.head()?.as_identifier()?.as_str())
}

fn expected(what: &str, found: &Syntax) -> Box<Diagnostic> {
    Diagnostic::new(format!("expected {what}, but found `{}`", show(found)), found.span)
}

fn name_of(identifier: &Syntax) -> Result<Name> {
    identifier.as_identifier().ok_or_else(|| expected("an identifier", identifier))
}

/// The library that `form` declares, if it is such a form.
fn library(job: &mut Job, form: &Syntax) -> Result<Option<Declaration>> {
    match keyword(form) {
        Some("define-library") => r7rs::library(job, form).map(Some),
        Some("library") => r6rs::library(form).map(Some),
        _ => Ok(None),
    }
}

/// The library `name`, if the file declares it.
pub(crate) fn library_file(
    job: &mut Job,
    source: Source,
    name: &LibraryName,
) -> Result<Option<Declaration>> {
    for form in &source.forms {
        let declaration = library(job, form)?.ok_or_else(|| expected("a library", form))?;
        if declaration.name.as_ref() == Some(name) {
            return Ok(Some(declaration));
        }
    }
    Ok(None)
}

/// What FILE is: a library alone, a program, or a script. Also gives the libraries that a script
/// declares.
pub(crate) fn program_file(
    job: &mut Job,
    source: Source,
) -> Result<(Vec<Declaration>, Declaration)> {
    if let [form] = &source.forms[..]
        && let Some(library) = library(job, form)?
    {
        return Ok((Vec::new(), library));
    }
    let start = Some(Span { file: job.file, line: 1, column: 1, length: 1 });
    let directive =
        source.directive.map(|name| name.parse().map_err(|error| Diagnostic::new(error, start)));
    let chosen = directive.transpose()?.or(job.session.options.dialect);

    let is_import = |form: &Syntax| keyword(form) == Some("import");
    let starts_with_import = source
        .forms
        .first()
        .is_some_and(|form| is_import(form) || keyword(form) == Some("cond-expand"));
    let (mut libraries, mut imports, mut body) =
        (Vec::<Declaration>::new(), Vec::new(), Vec::new());
    let mut forms: Vec<_> = source.forms.into_iter().rev().collect();
    while let Some(form) = forms.pop() {
        if let Some(library) = library(job, &form)? {
            if let Some(twin) = libraries
                .iter()
                .find(|other| other.name == library.name)
                .and_then(|it| it.name.as_ref())
            {
                return Err(Diagnostic::new(
                    format!("the library `{twin}` is declared twice"),
                    form.span,
                ));
            }
            libraries.push(library);
        } else if let Some(("import", specs)) = split(&form) {
            imports.extend(specs.iter().map(import_spec::import).collect::<Result<Vec<_>>>()?);
        } else if let Some(("cond-expand", clauses)) = split(&form)
            && body.is_empty()
        {
            // Among the imports, it may choose more of them.
            forms.extend(choose_clause(job, &clauses)?.into_iter().rev());
        } else {
            body.push(form);
        }
    }

    let named = imports.iter().find_map(|import| match import.set.library() {
        name if name.starts_with("scheme") => Some(Dialect::R7rs),
        name if name.starts_with("rnrs") => Some(Dialect::R6rs),
        _ => None,
    });
    let main = match named {
        Some(dialect) if starts_with_import && libraries.is_empty() => {
            Declaration::new(None, chosen.unwrap_or(dialect).program_policy())
        }
        _ => {
            let language = chosen.or(named).unwrap_or(Dialect::R6rs).top_level();
            let policy = Policy { shadows_imports: true, redefines: true, assigns_exports: true };
            Declaration { language, ..Declaration::new(None, policy) }
        }
    };
    Ok((libraries, Declaration { imports, body, ..main }))
}
