//! Library names and import specs. R6RS's syntax for them holds R7RS's, and other dialects vary it.

use cargo_scheme_runtime::syntax::{Name, Syntax};

use super::{expected, identifiers, name_of};
use crate::diagnostic::{Diagnostic, Result};
use crate::module::{Import, ImportSet, LibraryName, Origin, Policy, VersionReference};
use crate::source::split;

fn as_natural(form: &Syntax) -> Option<u64> {
    u64::try_from(form.as_immediate()?.as_fixnum()?).ok()
}

pub(super) fn natural(form: &Syntax) -> Result<u64> {
    as_natural(form).ok_or_else(|| expected("an exact integer, not negative", form))
}

/// A library's name, and the list at its end that is about its version.
pub(crate) fn library_name(form: &Syntax) -> Result<(LibraryName, Option<Syntax>)> {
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

const R6RS_FORMS: &[&str] = &["only", "except", "prefix", "rename", "library"];
const CHEZ_FORMS: &[&str] =
    &["only", "except", "prefix", "add-prefix", "drop-prefix", "rename", "alias", "library"];

/// A dialect's import specs.
pub(super) struct Grammar<'a> {
    /// The import set that a form other than a list stands for, if it stands for one.
    pub atom: &'a dyn Fn(&Syntax) -> Result<Option<ImportSet>>,
    /// The keywords that make one import set of another.
    pub forms: &'a [&'a str],
    pub renames_new_first: bool,
}

/// An import in the header of a library or program.
pub(crate) fn import(spec: &Syntax) -> Result<Import> {
    Grammar { atom: &|_| Ok(None), forms: R6RS_FORMS, renames_new_first: false }.import(spec)
}

/// An import among definitions, which may also name a module.
pub(crate) fn body_import(spec: &Syntax, policy: Policy) -> Result<Import> {
    Grammar { atom: &module_name, forms: CHEZ_FORMS, renames_new_first: policy.renames_new_first }
        .import(spec)
}

/// The import set that an identifier stands for.
pub(super) fn module_name(form: &Syntax) -> Result<Option<ImportSet>> {
    Ok(form.as_identifier().map(|_| ImportSet::All(Origin::Module(form.clone()))))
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

impl Grammar<'_> {
    pub fn import(&self, spec: &Syntax) -> Result<Import> {
        let (set, levels) = match self.compound(spec)? {
            Some(("for", set, levels)) => {
                (self.set(&set)?, levels.iter().map(level).collect::<Result<_>>()?)
            }
            _ => (self.set(spec)?, vec![0]),
        };
        Ok(Import { set, levels, span: spec.span })
    }

    /// The keyword, inner set and other operands of a form such as `(only set …)`. In a header,
    /// `(only x)` is a library's name, but `(only (x))` could not be meant as one.
    pub fn compound(&self, form: &Syntax) -> Result<Option<(&'static str, Syntax, Vec<Syntax>)>> {
        let Some((keyword, mut operands)) =
            split(form).filter(|(_, operands)| !operands.is_empty())
        else {
            return Ok(None);
        };
        let inner = operands.remove(0);
        Ok((inner.as_list().is_some() || (self.atom)(&inner)?.is_some())
            .then_some((keyword, inner, operands)))
    }

    pub fn set(&self, form: &Syntax) -> Result<ImportSet> {
        if let Some(set) = (self.atom)(form)? {
            return Ok(set);
        }
        let Some((keyword, first, operands)) = self.compound(form)? else { return library(form) };
        if !self.forms.contains(&keyword) {
            return self.library_despite(keyword, &first, form);
        }
        let inner = || self.set(&first).map(Box::new);
        let pair = |pair: &Syntax| match pair.as_list() {
            _ if !self.renames_new_first => rename(pair),
            Some(names) if names.len() == 2 => {
                rename(&Syntax::list(names.into_iter().rev().collect(), pair.span))
            }
            _ => Err(expected("`(new-name old-name)`", pair)),
        };
        let pairs = || operands.iter().map(pair).collect::<Result<_>>();
        Ok(match (keyword, &operands[..]) {
            ("only", _) => ImportSet::Only(inner()?, identifiers(&operands)?),
            ("except", _) => ImportSet::Except(inner()?, identifiers(&operands)?),
            ("prefix" | "add-prefix", [prefix]) => ImportSet::Prefix(inner()?, name_of(prefix)?),
            ("drop-prefix", [prefix]) => {
                ImportSet::DropPrefix(inner()?, name_of(prefix)?, form.span)
            }
            ("prefix" | "add-prefix" | "drop-prefix", _) => {
                return Err(expected(&format!("`({keyword} import-set identifier)`"), form));
            }
            ("rename", _) => ImportSet::Rename(inner()?, pairs()?),
            ("alias", _) => ImportSet::Alias(inner()?, pairs()?),
            ("library", []) if first.as_list().is_some() => library(&first)?,
            _ => library(form)?,
        })
    }

    /// A form that only has the shape of a compound set is a library's name, unless its keyword
    /// shows that it was written for another dialect.
    fn library_despite(&self, keyword: &str, first: &Syntax, form: &Syntax) -> Result<ImportSet> {
        match library(form) {
            found if keyword != "for" && !CHEZ_FORMS.contains(&keyword) => found,
            Ok(versioned) if first.as_list().is_some() => Ok(versioned),
            _ => {
                let forms: Vec<_> = self.forms.iter().map(|it| format!("`{it}`")).collect();
                Err(Diagnostic::new(format!("`{keyword}` makes no import set here"), form.span)
                    .help(format!("these do: {}", forms.join(", "))))
            }
        }
    }
}

/// `(old new)`
pub(super) fn rename(pair: &Syntax) -> Result<(Syntax, Name)> {
    match pair.as_list().as_deref() {
        Some([old, new]) => name_of(old).and(name_of(new)).map(|new| (old.clone(), new)),
        _ => Err(expected("`(old-name new-name)`", pair)),
    }
}

pub(super) fn library_reference(form: &Syntax) -> Result<(LibraryName, VersionReference)> {
    let (name, version) = library_name(form)?;
    let version =
        version.map_or(Ok(VersionReference::ANY), |version| version_reference(&version, true))?;
    Ok((name, version))
}

fn library(form: &Syntax) -> Result<ImportSet> {
    let (name, version) = library_reference(form)?;
    Ok(ImportSet::All(Origin::Library(name, version, Some(form.clone()))))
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
