//! Import sets, and the bindings that each selects from a module's exports.

use std::fmt;
use std::path::PathBuf;

use cargo_scheme_runtime::syntax::{Label, Name, Span, Syntax, Wrap};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{LibraryName, Unit, VersionReference};
use crate::diagnostic::{Diagnostic, Result};
use crate::source::show;

/// How many of the names that one import set wrongly asks for are reported.
const MOST_STRANGERS: usize = 20;

pub(crate) struct Import {
    pub set: ImportSet,
    /// With level 0 among them, the library runs before the importer even if that uses none of it.
    pub levels: Vec<i64>,
    pub span: Option<Span>,
}

/// The identifiers in it are there for their names and positions.
pub(crate) enum ImportSet {
    All(Origin),
    Only(Box<ImportSet>, Vec<Syntax>),
    Except(Box<ImportSet>, Vec<Syntax>),
    Prefix(Box<ImportSet>, Name),
    DropPrefix(Box<ImportSet>, Name, Option<Span>),
    /// From the first to the second.
    Rename(Box<ImportSet>, Vec<(Syntax, Name)>),
    /// The same, but the first stays.
    Alias(Box<ImportSet>, Vec<(Syntax, Name)>),
}

pub(crate) enum Origin {
    /// With the form that names it; none does if it is a dialect's own language.
    Library(LibraryName, VersionReference, Option<Syntax>),
    /// An identifier that is bound to a module.
    Module(Syntax),
}

/// How an import names the file of a module.
pub(crate) enum FilePath {
    /// From the directory of the file that names it, unless it is absolute.
    Beside(PathBuf),
    InLibraryDir(PathBuf),
}

/// A binding on its way in: its name and marks in the importer, and what it is.
#[derive(Clone)]
pub(crate) struct Imported {
    pub name: Name,
    pub marks: Wrap,
    pub label: Label,
    /// It gives way to any other meaning of the name. One that an import set names does not.
    pub yields: bool,
}

impl Imported {
    pub fn new(name: Name, marks: Wrap, label: Label) -> Imported {
        Imported { name, marks, label, yields: false }
    }
}

impl Unit {
    pub(crate) fn exports_in(&self, marks: &Wrap) -> Vec<Imported> {
        // Both lists are sorted.
        let mut yielding = self.interface.yielding.iter().peekable();
        let import = |&(name, label): &(Name, Label)| Imported {
            name,
            marks: marks.clone(),
            label,
            yields: yielding.next_if_eq(&&name).is_some(),
        };
        self.interface.exports.iter().map(import).collect()
    }
}

impl Import {
    /// An import of the whole of each library.
    pub fn all(libraries: &[&[&str]]) -> Vec<Import> {
        let origin =
            |parts: &&[&str]| Origin::Library(LibraryName::new(parts), VersionReference::ANY, None);
        libraries
            .iter()
            .map(|parts| Import { set: ImportSet::All(origin(parts)), levels: vec![0], span: None })
            .collect()
    }
}

impl ImportSet {
    /// The set that this one selects from.
    pub fn inner(&self) -> Option<&ImportSet> {
        match self {
            ImportSet::All(_) => None,
            ImportSet::Only(inner, _)
            | ImportSet::Except(inner, _)
            | ImportSet::Prefix(inner, _)
            | ImportSet::DropPrefix(inner, ..)
            | ImportSet::Rename(inner, _)
            | ImportSet::Alias(inner, _) => Some(inner),
        }
    }

    pub fn inner_mut(&mut self) -> Option<&mut ImportSet> {
        match self {
            ImportSet::All(_) => None,
            ImportSet::Only(inner, _)
            | ImportSet::Except(inner, _)
            | ImportSet::Prefix(inner, _)
            | ImportSet::DropPrefix(inner, ..)
            | ImportSet::Rename(inner, _)
            | ImportSet::Alias(inner, _) => Some(inner),
        }
    }

    pub fn origin(&self) -> &Origin {
        match (self, self.inner()) {
            (ImportSet::All(origin), _) => origin,
            (_, inner) => inner.expect("only `All` has none").origin(),
        }
    }

    /// What the set makes of the `exports` of its origin.
    pub fn select(&self, exports: Vec<Imported>) -> Result<Vec<Imported>> {
        let Some(inner) = self.inner() else { return Ok(exports) };
        let mut bindings = inner.select(exports)?;
        let named = self.named();
        let mut by_name = FxHashMap::default();
        if !named.is_empty() {
            by_name.extend(bindings.iter().rev().map(|it| (Some(it.name), it)));
        }
        let strangers = named.iter().filter(|it| !by_name.contains_key(&it.as_identifier()));
        Diagnostic::gather(
            strangers.take(MOST_STRANGERS).map(|it| *self.not_exported(it, &bindings)),
        )?;
        let chosen =
            |it: &&Syntax| Imported { yields: false, ..by_name[&it.as_identifier()].clone() };
        let found: Vec<_> = named.iter().map(chosen).collect();
        let leave_out = |bindings: &mut Vec<Imported>| {
            let names: FxHashSet<_> = found.iter().map(|it| it.name).collect();
            bindings.retain(|it| !names.contains(&it.name));
        };
        match self {
            ImportSet::All(_) => {}
            ImportSet::Only(..) => bindings = found,
            ImportSet::Except(..) => leave_out(&mut bindings),
            ImportSet::Prefix(_, prefix) => {
                bindings
                    .iter_mut()
                    .for_each(|it| it.name = Name::new(&format!("{prefix}{}", it.name)));
            }
            ImportSet::DropPrefix(_, prefix, span) => {
                for Imported { name, .. } in &mut bindings {
                    let missing = || {
                        Diagnostic::new(format!("`{name}` does not start with `{prefix}`"), *span)
                    };
                    *name =
                        Name::new(name.as_str().strip_prefix(prefix.as_str()).ok_or_else(missing)?);
                }
            }
            ImportSet::Rename(_, pairs) | ImportSet::Alias(_, pairs) => {
                if let ImportSet::Rename(..) = self {
                    leave_out(&mut bindings);
                }
                let renamed = found.into_iter().zip(pairs);
                bindings.extend(renamed.map(|(old, &(_, name))| Imported { name, ..old }));
            }
        }
        Ok(bindings)
    }

    /// The identifiers that it takes from its inner set by name.
    pub fn named(&self) -> Vec<&Syntax> {
        match self {
            ImportSet::Only(_, names) | ImportSet::Except(_, names) => names.iter().collect(),
            ImportSet::Rename(_, pairs) | ImportSet::Alias(_, pairs) => {
                pairs.iter().map(|(old, _)| old).collect()
            }
            ImportSet::All(_) | ImportSet::Prefix(..) | ImportSet::DropPrefix(..) => Vec::new(),
        }
    }

    fn not_exported(&self, identifier: &Syntax, bindings: &[Imported]) -> Box<Diagnostic> {
        let name = identifier.as_identifier().unwrap_or(Name::new("?"));
        Diagnostic::new(format!("`{}` does not export `{name}`", self.origin()), identifier.span)
            .label("not in this import set")
            .suggest(name, bindings.iter().map(|binding| binding.name))
    }
}

impl Origin {
    /// The identifier whose context the imported names take: one in the origin, or else `keyword`.
    pub fn context(&self, keyword: &Syntax) -> Syntax {
        match self {
            Origin::Library(_, _, form) => {
                form.as_ref().and_then(Syntax::head).unwrap_or_else(|| keyword.clone())
            }
            Origin::Module(name) => name.clone(),
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Origin::Library(name, _, None) => name.fmt(f),
            Origin::Library(_, _, Some(form)) | Origin::Module(form) => f.write_str(&show(form)),
        }
    }
}
