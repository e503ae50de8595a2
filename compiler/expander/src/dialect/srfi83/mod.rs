//! SRFI 83's `library`: named by a URI, with declared phases and declared indirect exports.

pub(super) mod forms;

use cargo_scheme_runtime::syntax::{Name, Syntax};

use super::import_spec::Grammar;
use super::{expected, r6rs};
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::Loader;
use crate::module::{
    Assigners, Declaration, Import, ImportSet, LibraryName, Origin, PhaseHelp, Phases, Policy,
    VersionReference,
};
use crate::source::split;

const POLICY: Policy = Policy {
    assigners: Assigners::Macros,
    phases: Phases::Isolated,
    declares_indirect_exports: true,
    phase_help: PhaseHelp {
        for_syntax: "a transformer sees what is imported with `(for import-set expand)`",
        for_run: "import it for both, as in `(for import-set run expand)`",
    },
    ..Policy::STRICT
};

/// Whether a `library` form is of this dialect.
pub(super) fn has_its_shape(form: &Syntax) -> bool {
    form.as_list().is_some_and(|parts| parts.get(1).is_some_and(|name| name.as_string().is_some()))
}

/// `wanted` is the name that led to its file, which a relative name is then relative to.
pub(super) fn library(
    loader: &mut dyn Loader,
    form: &Syntax,
    wanted: Option<&LibraryName>,
) -> Result<Declaration> {
    let parts = form.as_list().unwrap_or_default();
    let [_, path, language, body @ ..] = &parts[..] else {
        return Err(expected("`(library \"name\" \"scheme://r6rs\" body …)`", form));
    };
    if let Some(("import" | "export", _)) = split(language) {
        return Err(expected("a language such as \"scheme://r6rs\"", language));
    }
    let own = resolve(path, &[])?;
    if path.as_string().and_then(reserved).is_some() {
        return Err(expected("a name that is not reserved for a standard", path));
    }
    let agrees = |wanted: &&LibraryName| wanted.0.ends_with(&own.0) || own.0.ends_with(&wanted.0);
    let name = wanted.filter(agrees).cloned().unwrap_or(own);
    let folder = name.0[..name.0.len() - 1].to_vec();
    let mut library = Declaration::new(Some(name), POLICY);

    // The folder of FILE is a library directory, whatever folder the name of its library has.
    let mut import = |spec: &Syntax| {
        let by_name = import(spec, &folder)?;
        let beside = import(spec, &[]).ok().filter(|_| wanted.is_none() && !folder.is_empty());
        let mut exists = |it: &Import| match it.set.origin() {
            Origin::Library(name, ..) => loader.has_library(name),
            Origin::Module(_) => false,
        };
        Result::Ok(beside.filter(|it| !exists(&by_name) && exists(it)).unwrap_or(by_name))
    };
    library.language.push(import(language)?);

    let mut body = body;
    while let Some((keyword @ ("import" | "export"), specs)) = body.first().and_then(split) {
        for spec in &specs {
            match keyword {
                "import" => library.imports.push(import(spec)?),
                _ => library.exports.extend(r6rs::export(spec)?),
            }
        }
        body = &body[1..];
    }
    library.body = body.to_vec();
    Ok(library)
}

fn import(spec: &Syntax, folder: &[Name]) -> Result<Import> {
    let origin = |form: &Syntax| {
        let name = form.as_string().map(|_| resolve(form, folder)).transpose()?;
        Ok(name.map(|name| {
            ImportSet::All(Origin::Library(name, VersionReference::ANY, Some(form.clone())))
        }))
    };
    let forms = &["only", "except", "add-prefix", "rename"];
    let grammar = Grammar { atom: &origin, forms, renames_new_first: false };
    let Some(("for", set, phases)) = grammar.compound(spec)? else {
        return Ok(Import { set: grammar.set(spec)?, levels: vec![0], span: spec.span });
    };
    let mut levels = Vec::new();
    for phase in &phases {
        let (name, level) = match phase.as_identifier().map(Name::as_str) {
            Some(name @ "run") => (name, 0),
            Some(name @ "expand") => (name, 1),
            _ => return Err(expected("`run` or `expand`", phase)),
        };
        if levels.contains(&level) {
            return Err(Diagnostic::new(format!("the phase `{name}` is listed twice"), phase.span));
        }
        levels.push(level);
    }
    Ok(Import { set: grammar.set(&set)?, levels, span: spec.span })
}

/// The list name for a path: `"scheme://a/b"` is `(a b)`, and `"c"` from there is `(a c)`.
fn resolve(path: &Syntax, folder: &[Name]) -> Result<LibraryName> {
    let text = path.as_string().ok_or_else(|| expected("a library's path, as a string", path))?;
    if let Some(standard) = reserved(text) {
        return Ok(standard);
    }
    let (start, segments) = match text.strip_prefix("scheme://").or(text.strip_prefix("//")) {
        Some(absolute) => (&folder[..0], absolute),
        None if text.contains("://") => {
            return Err(expected("a relative path, or one that starts with `scheme://`", path));
        }
        None if text.starts_with('/') => (&folder[..folder.len().min(1)], text),
        None => (folder, text),
    };
    let mut parts = start.to_vec();
    for segment in segments.split('/') {
        match segment {
            "" | "." => {}
            ".." if parts.pop().is_some() => {}
            ".." => {
                let message = format!("`{text}` leads out of the library directory");
                return Err(Diagnostic::new(message, path.span));
            }
            _ => parts.push(unescaped(segment).ok_or_else(|| {
                expected("a path whose `%` escapes spell UTF-8 in pairs of hex digits", path)
            })?),
        }
    }
    if parts.is_empty() {
        Err(expected("a path that names a library", path))
    } else {
        Ok(LibraryName(parts))
    }
}

/// The standard library that `"scheme://rNrs"` or `"scheme://srfi-N"` stands for.
fn reserved(path: &str) -> Option<LibraryName> {
    let host = path.strip_prefix("scheme://")?;
    let is_number = |text: &&str| text.bytes().all(|it| it.is_ascii_digit()) && !text.is_empty();
    if let Some(number) = host.strip_prefix("srfi-").filter(is_number) {
        return Some(LibraryName::new(&["srfi", number]));
    }
    let report = host.strip_prefix('r')?.strip_suffix("rs").filter(is_number)?;
    Some(if report == "6" {
        LibraryName::new(&[host])
    } else {
        LibraryName::new(&["scheme", host])
    })
}

fn unescaped(segment: &str) -> Option<Name> {
    let mut pieces = segment.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?);
        bytes.extend(rest.bytes());
    }
    Some(Name::new(str::from_utf8(&bytes).ok()?))
}
