//! SRFI 83's `library`: named by a URI, with declared phases and declared indirect exports.

use cargo_scheme_runtime::syntax::{Name, Syntax};

use super::{expected, import_spec, r6rs, split};
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{
    Declaration, Import, ImportSet, LibraryName, Origin, Policy, VersionReference,
};

const POLICY: Policy = Policy {
    assigns_exports: true,
    declares_phases: true,
    declares_indirect_exports: true,
    ..Policy::STRICT
};

/// Whether a `library` form is of this dialect.
pub(super) fn has_its_shape(form: &Syntax) -> bool {
    form.as_list().is_some_and(|parts| parts.get(1).is_some_and(|name| name.as_string().is_some()))
}

/// `wanted` is the name that led to its file, which a relative name is then relative to.
pub(super) fn library(form: &Syntax, wanted: Option<&LibraryName>) -> Result<Declaration> {
    let parts = form.as_list().unwrap_or_default();
    let [_, path, language, body @ ..] = &parts[..] else {
        return Err(expected("`(library \"name\" \"scheme://r6rs\" body …)`", form));
    };
    let own = resolve(path, &LibraryName(Vec::new()))?;
    let name = wanted.filter(|wanted| wanted.0.ends_with(&own.0)).cloned().unwrap_or(own);
    let mut library = Declaration::new(Some(name.clone()), POLICY);
    library.language.push(import(language, &name)?);

    let mut body = body;
    while let Some((keyword @ ("import" | "export"), specs)) = body.first().and_then(split) {
        for spec in &specs {
            match keyword {
                "import" => library.imports.push(import(spec, &name)?),
                _ => library.exports.extend(r6rs::export(spec)?),
            }
        }
        body = &body[1..];
    }
    library.body = body.to_vec();
    Ok(library)
}

/// The list name for a path: `"scheme://a/b"` is `(a b)`, and `"c"` from there is `(a c)`.
fn resolve(path: &Syntax, from: &LibraryName) -> Result<LibraryName> {
    let text = path.as_string().ok_or_else(|| expected("a library's path, as a string", path))?;
    let (mut parts, text) = match text.strip_prefix("scheme://") {
        Some(absolute) => (Vec::new(), absolute),
        None if text.contains("://") || text.starts_with('/') => {
            return Err(expected("a relative path, or one that starts with `scheme://`", path));
        }
        None => (from.0.split_last().map_or(Vec::new(), |(_, folder)| folder.to_vec()), text),
    };
    for part in text.split('/') {
        match part {
            "" | "." => {}
            ".." if parts.pop().is_some() => {}
            ".." => {
                return Err(Diagnostic::new(
                    format!("`{text}` leads out of the library directory"),
                    path.span,
                ));
            }
            _ => parts.push(Name::new(part)),
        }
    }
    if parts.is_empty() {
        Err(expected("a path that names a library", path))
    } else {
        Ok(LibraryName(parts))
    }
}

fn import(spec: &Syntax, from: &LibraryName) -> Result<Import> {
    let origin = |form: &Syntax| {
        let name = form.as_string().map(|_| resolve(form, from)).transpose()?;
        Ok(name.map(|name| {
            ImportSet::All(Origin::Library(name, VersionReference::ANY, Some(form.clone())))
        }))
    };
    let grammar =
        import_spec::Grammar { atom: &origin, has_chez_specs: true, renames_new_first: false };
    let import = grammar.import(spec)?;
    let is_allowed = |(index, level): (usize, &i64)| {
        matches!(level, 0 | 1) && !import.levels[..index].contains(level)
    };
    if !import.levels.iter().enumerate().all(is_allowed) {
        return Err(expected("`run` and `expand`, each at most once", spec));
    }
    Ok(import)
}
