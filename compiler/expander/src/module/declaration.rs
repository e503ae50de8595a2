//! A module as a dialect's front hands it over: imports, exports, a body and a policy.

use cargo_scheme_runtime::syntax::{Name, Span, Syntax};

use super::{LibraryName, VersionReference};

pub(crate) struct Declaration {
    /// `None` for a program or a script.
    pub name: Option<LibraryName>,
    pub version: Vec<u64>,
    /// What the body sees without asking. Its imports and definitions may shadow these.
    pub language: Vec<Import>,
    pub imports: Vec<Import>,
    pub exports: Vec<Export>,
    pub body: Vec<Syntax>,
    pub policy: Policy,
}

/// The rules in which dialects differ. The expander asks these, and never which dialect it is in.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    /// A definition may have the name of an import, and hides it.
    pub shadows_imports: bool,
    /// A second definition of a name at the top level assigns the variable, or replaces the macro.
    pub redefines: bool,
    /// The module may assign the variables that it exports.
    pub assigns_exports: bool,
}

pub(crate) struct Import {
    pub set: ImportSet,
    /// Whether the library runs before the importer even if the importer refers to nothing in it.
    pub is_for_run: bool,
    pub span: Option<Span>,
}

/// The identifiers in it are there for their names and positions.
pub(crate) enum ImportSet {
    Library(LibraryName, VersionReference, Option<Span>),
    Only(Box<ImportSet>, Vec<Syntax>),
    Except(Box<ImportSet>, Vec<Syntax>),
    Prefix(Box<ImportSet>, Name),
    /// From the first to the second.
    Rename(Box<ImportSet>, Vec<(Syntax, Name)>),
}

pub(crate) struct Export {
    pub identifier: Syntax,
    pub name: Name,
}

impl Declaration {
    pub fn new(name: Option<LibraryName>, policy: Policy) -> Declaration {
        let (version, language, imports, exports, body) = Default::default();
        Declaration { name, version, language, imports, exports, body, policy }
    }
}

impl Import {
    pub fn whole(name: LibraryName) -> Import {
        Import {
            set: ImportSet::Library(name, VersionReference::ANY, None),
            is_for_run: true,
            span: None,
        }
    }
}

impl ImportSet {
    pub fn library(&self) -> &LibraryName {
        match self {
            ImportSet::Library(name, ..) => name,
            ImportSet::Only(inner, _)
            | ImportSet::Except(inner, _)
            | ImportSet::Prefix(inner, _)
            | ImportSet::Rename(inner, _) => inner.library(),
        }
    }
}
