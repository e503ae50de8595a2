//! A module as a dialect's front hands it over: imports, exports, a body and a policy.

use std::rc::Rc;

use cargo_scheme_runtime::syntax::{Name, Syntax};

use super::{Dialect, Import, LibraryName, Policy, Unit};

pub(crate) struct Declaration {
    /// `None` for a program or a script.
    pub name: Option<LibraryName>,
    pub version: Vec<u64>,
    /// What the body sees without asking. Its imports and definitions may shadow these.
    pub language: Vec<Import>,
    /// What it sees where the language has no such name. All of these yield.
    pub fallback: Vec<Import>,
    pub imports: Vec<Import>,
    /// A language that also gives the body its implicit forms, and that cannot be shadowed.
    pub shaped_by: Option<Import>,
    pub exports: Vec<Export>,
    /// The names of the exports that yield: see [`super::Interface::yielding`].
    pub yielding: Vec<Name>,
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
    pub interaction: Option<Dialect>,
}

pub(crate) struct Export {
    pub identifier: Syntax,
    pub name: Name,
}

/// An export that is a form of the body, and may stand for many.
pub(crate) enum Provision {
    One(Export),
    /// All that was imported by this path, as it is written, but for some.
    AllFrom {
        path: Syntax,
        except: Vec<Syntax>,
    },
    /// All that is defined in the context of `keyword`, but for some.
    AllDefined {
        keyword: Syntax,
        prefix: Name,
        except: Vec<Syntax>,
    },
}

impl Declaration {
    pub fn new(name: Option<LibraryName>, policy: Policy) -> Declaration {
        let (version, language, imports, exports, implicit_exports, template, body) =
            Default::default();
        let (yielding, shaped_by, is_redeclarable, predecessor, interaction) = Default::default();
        Declaration {
            fallback: Vec::new(),
            name,
            version,
            language,
            imports,
            exports,
            yielding,
            implicit_exports,
            shaped_by,
            template,
            is_redeclarable,
            predecessor,
            body,
            policy,
            interaction,
        }
    }
}
