//! A module as a dialect's front hands it over: imports, exports, a body and a policy.

use std::fmt;
use std::rc::Rc;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::syntax::{Name, Span, Syntax};

use super::{LibraryName, Unit, VersionReference};
use crate::dialect::Dialect;
use crate::source::show;

pub(crate) struct Declaration {
    /// `None` for a program or a script.
    pub name: Option<LibraryName>,
    pub version: Vec<u64>,
    /// What the body sees without asking. Its imports and definitions may shadow these.
    pub language: Vec<Import>,
    pub imports: Vec<Import>,
    /// A language that also gives the body its implicit forms, and that cannot be shadowed.
    pub shaped_by: Option<Import>,
    pub exports: Vec<Export>,
    /// What its exported macros may assign in an importer, besides the exports.
    pub implicit_exports: Vec<Syntax>,
    /// If all that it does is carry a module with import identifiers, that module's name.
    pub template: Option<Syntax>,
    /// A later declaration may take over its variables, as it takes over those of its predecessor.
    pub is_redeclarable: bool,
    pub predecessor: Option<Rc<Unit>>,
    pub body: Vec<Syntax>,
    pub policy: Policy,
    /// For a program or a script, the dialect of its interaction environment.
    pub top_level: Option<Dialect>,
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
    /// It may assign the exports of modules with this policy, and they may assign its own.
    pub shares_assignment: bool,
    /// An import serves only the levels that it names, and no name is imported twice for one.
    pub declares_phases: bool,
    /// Each phase has its own bindings.
    pub separates_levels: bool,
    /// Each phase above the run has its own instances too.
    pub separates_instances: bool,
    /// Each top-level form is expanded before the next is looked at, and an import runs its module
    /// where it stands.
    pub runs_in_order: bool,
    /// A template keeps the meanings of the place where it stands, and an export need not be bound.
    pub freezes_templates: bool,
    /// The modules that it declares may be declared again.
    pub redeclares_modules: bool,
    /// A transformer's result may hold symbols, which take the context of the macro's use.
    pub inserts_data: bool,
    /// Its macros reach from outside only what it exports, and what `indirect-export` lists.
    pub declares_indirect_exports: bool,
    /// The macros of a module at the top level of a script reach only what its interface lists.
    pub lists_implicit_exports: bool,
    /// Included forms get the context of the `include` keyword, and not that of the file's name.
    pub includes_at_keyword: bool,
    /// `case` compares as `equal?` does, and takes a lone datum for a list of keys.
    pub has_general_case: bool,
    /// A reference to an unbound variable fails only if it is evaluated.
    pub defers_unbound: bool,
    /// A literal in a pattern also matches a top-level identifier that only has its name.
    pub matches_namesakes: bool,
    /// `_` in a pattern is no pattern variable.
    pub has_wildcard: bool,
    /// The pairs in `rename` and `alias` import specs are `(new old)`.
    pub renames_new_first: bool,
    /// How its code reads and writes data, where dialects differ.
    pub notation: Notation,
    pub phase_help: PhaseHelp,
}

/// How to get a name at the phase that it is missing from, in a dialect's own terms.
#[derive(Clone, Copy)]
pub(crate) struct PhaseHelp {
    pub for_syntax: &'static str,
    pub for_run: &'static str,
}

impl Policy {
    pub const STRICT: Policy = Policy {
        shadows_imports: false,
        redefines: false,
        assigns_exports: false,
        shares_assignment: false,
        declares_phases: false,
        separates_levels: false,
        separates_instances: false,
        runs_in_order: false,
        freezes_templates: false,
        redeclares_modules: false,
        inserts_data: false,
        declares_indirect_exports: false,
        lists_implicit_exports: false,
        includes_at_keyword: false,
        has_general_case: false,
        defers_unbound: false,
        matches_namesakes: false,
        has_wildcard: true,
        renames_new_first: false,
        notation: Notation::R7rs,
        phase_help: PhaseHelp {
            for_syntax: "define it in a library of its own: an import serves every phase",
            for_run: "import it here too",
        },
    };
}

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

pub(crate) struct Export {
    pub identifier: Syntax,
    pub name: Name,
}

impl Declaration {
    pub fn new(name: Option<LibraryName>, policy: Policy) -> Declaration {
        let (version, language, imports, exports, implicit_exports, template, body) =
            Default::default();
        let (shaped_by, is_redeclarable, predecessor, top_level) = Default::default();
        Declaration {
            name,
            version,
            language,
            imports,
            exports,
            implicit_exports,
            shaped_by,
            template,
            is_redeclarable,
            predecessor,
            body,
            policy,
            top_level,
        }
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
