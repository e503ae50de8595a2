//! Library names and import specs. R6RS's syntax for them holds R7RS's, so both use this.

use cargo_scheme_runtime::syntax::{Name, Syntax};

use super::{expected, name_of, split};
use crate::diagnostic::Result;
use crate::module::{Import, ImportSet, LibraryName, VersionReference};

fn as_natural(form: &Syntax) -> Option<u64> {
    u64::try_from(form.as_immediate()?.as_fixnum()?).ok()
}

pub(super) fn natural(form: &Syntax) -> Result<u64> {
    as_natural(form).ok_or_else(|| expected("an exact integer, not negative", form))
}

/// A library's name, and the list at its end that is about its version.
pub(super) fn library_name(form: &Syntax) -> Result<(LibraryName, Option<Syntax>)> {
    let mut parts = form.as_list().unwrap_or_default();
    let version = parts.pop_if(|last| last.as_list().is_some());
    let part = |part: &Syntax| {
        part.as_identifier().or_else(|| Some(Name::new(&as_natural(part)?.to_string())))
    };
    match parts.iter().map(part).collect::<Option<Vec<_>>>() {
        Some(parts) if !parts.is_empty() => Ok((LibraryName(parts), version)),
        _ => Err(expected("a library name such as `(scheme base)`", form)),
    }
}

/// Levels only say whether the library is wanted at run time: an import serves every phase.
pub(super) fn import(spec: &Syntax) -> Result<Import> {
    let (set, is_for_run) = match split(spec) {
        Some(("for", parts)) if parts.first().is_some_and(|set| set.as_list().is_some()) => {
            let levels: Vec<_> = parts[1..].iter().map(level).collect::<Result<_>>()?;
            (import_set(&parts[0])?, levels.contains(&0))
        }
        _ => (import_set(spec)?, true),
    };
    Ok(Import { set, is_for_run, span: spec.span })
}

fn level(form: &Syntax) -> Result<i64> {
    let level = match (form.as_identifier().map(Name::as_str), split(form)) {
        (Some("run"), _) => Some(0),
        (Some("expand"), _) => Some(1),
        (_, Some(("meta", operands))) if operands.len() == 1 => {
            operands[0].as_immediate().and_then(|n| n.as_fixnum())
        }
        _ => None,
    };
    level.ok_or_else(|| expected("`run`, `expand` or `(meta level)`", form))
}

fn import_set(form: &Syntax) -> Result<ImportSet> {
    // `(only x)` could be a library's name, but `(only (x))` could not be meant as one.
    let (keyword, parts) = split(form).unwrap_or_default();
    let Some((inner, operands)) =
        parts.split_first().filter(|(inner, _)| inner.as_list().is_some())
    else {
        return library(form);
    };
    let identifiers =
        || operands.iter().map(|it| name_of(it).map(|_| it.clone())).collect::<Result<_>>();
    Ok(match (keyword, operands) {
        ("only", _) => ImportSet::Only(Box::new(import_set(inner)?), identifiers()?),
        ("except", _) => ImportSet::Except(Box::new(import_set(inner)?), identifiers()?),
        ("prefix", [prefix]) => ImportSet::Prefix(Box::new(import_set(inner)?), name_of(prefix)?),
        ("prefix", _) => return Err(expected("`(prefix import-set identifier)`", form)),
        ("rename", _) => ImportSet::Rename(
            Box::new(import_set(inner)?),
            operands.iter().map(rename).collect::<Result<_>>()?,
        ),
        ("library", []) => library(inner)?,
        _ => library(form)?,
    })
}

/// `(old new)`
pub(super) fn rename(pair: &Syntax) -> Result<(Syntax, Name)> {
    match pair.as_list().as_deref() {
        Some([old, new]) => name_of(old).and(name_of(new)).map(|new| (old.clone(), new)),
        _ => Err(expected("`(old-name new-name)`", pair)),
    }
}

fn library(form: &Syntax) -> Result<ImportSet> {
    let (name, version) = library_name(form)?;
    let version =
        version.map_or(Ok(VersionReference::ANY), |version| version_reference(&version, true))?;
    Ok(ImportSet::Library(name, version, form.span))
}

/// A reference to a `whole` version, or to one of its numbers.
fn version_reference(form: &Syntax, whole: bool) -> Result<VersionReference> {
    let each = |parts: &[Syntax], whole| {
        parts.iter().map(|part| version_reference(part, whole)).collect::<Result<_>>()
    };
    let (keyword, operands) = split(form).unwrap_or_default();
    Ok(match (keyword, &operands[..], form.as_list()) {
        ("and", ..) => VersionReference::All(each(&operands, whole)?),
        ("or", ..) => VersionReference::Any(each(&operands, whole)?),
        ("not", [inner], _) => VersionReference::Not(Box::new(version_reference(inner, whole)?)),
        (">=", [low], _) if !whole => VersionReference::Between(natural(low)?, u64::MAX),
        ("<=", [high], _) if !whole => VersionReference::Between(0, natural(high)?),
        (_, _, Some(parts)) if whole => VersionReference::Parts(each(&parts, false)?),
        (_, _, None) if !whole => VersionReference::Between(natural(form)?, natural(form)?),
        _ => return Err(expected("a version reference", form)),
    })
}
