//! The dialects, a folder each: a front that parses its forms into a [`Declaration`], a [`Policy`], and
//! the keywords that no macro can express.

mod chez;
mod file;
mod ganz;
mod import_spec;
pub(crate) mod mzscheme;
mod r6rs;
mod r7rs;
mod srfi83;
mod tower;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::syntax::{Name, Syntax};

use crate::diagnostic::{Diagnostic, Result};
use crate::expand::Loader;
use crate::expand::keyword::Keyword;
use crate::module::{Declaration, Dialect, Export, Import, LibraryName, Policy, Redefinition};
use crate::source::{show, split};

pub(crate) use file::{MainFile, declares_module, library_file, program_file};
pub(crate) use import_spec::{import as header_import, library_name};

/// The language whose variables a program may assign.
pub(crate) const ASSIGNABLE_LANGUAGE: &[&str] = tower::LANGUAGE[0];

pub(crate) fn keywords() -> impl Iterator<Item = &'static Keyword> {
    let tables = [
        chez::KEYWORDS,
        ganz::forms::KEYWORDS,
        mzscheme::forms::KEYWORDS,
        r6rs::KEYWORDS,
        r7rs::features::KEYWORDS,
        srfi83::forms::KEYWORDS,
        tower::forms::KEYWORDS,
    ];
    tables.into_iter().flatten()
}

impl Dialect {
    fn policy(self) -> Policy {
        match self {
            Dialect::R7rs => r7rs::POLICY,
            Dialect::R6rs => r6rs::POLICY,
            Dialect::Chez => chez::POLICY,
            Dialect::Chez7 => chez::POLICY_7,
            Dialect::Ganz => ganz::POLICY,
            Dialect::Tower => tower::POLICY,
            Dialect::MzScheme => Policy { runs_in_order: true, ..mzscheme::POLICY },
        }
    }

    /// Whether `import` is a form of its top level. If not, a script's imports are gathered first.
    fn imports_in_place(self) -> bool {
        matches!(self, Dialect::Chez | Dialect::Chez7 | Dialect::Tower | Dialect::MzScheme)
    }

    /// The dialect whose top level goes with `notation`.
    pub(crate) fn with_notation(notation: Notation) -> Dialect {
        match notation {
            Notation::R7rs => Dialect::R7rs,
            Notation::R6rs => Dialect::R6rs,
            Notation::Chez => Dialect::Chez,
            Notation::MzScheme => Dialect::MzScheme,
        }
    }

    /// A script with no forms yet.
    pub(crate) fn script(self) -> Declaration {
        let language = Import::all(match self {
            Dialect::R7rs => r7rs::TOP_LEVEL,
            Dialect::R6rs => r6rs::TOP_LEVEL,
            Dialect::Chez | Dialect::Chez7 => chez::TOP_LEVEL,
            Dialect::Ganz => ganz::LANGUAGE,
            Dialect::Tower => tower::LANGUAGE,
            Dialect::MzScheme => mzscheme::LANGUAGE,
        });
        let defers_unbound = self.imports_in_place();
        let policy = Policy { redefinition: Redefinition::OfAll, defers_unbound, ..self.policy() };
        Declaration { language, interaction: Some(self), ..Declaration::new(None, policy) }
    }
}

fn operands(form: &Syntax) -> Vec<Syntax> {
    split(form).unwrap_or_default().1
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

/// `forms`, if each is an identifier.
fn identifiers(forms: &[Syntax]) -> Result<Vec<Syntax>> {
    forms.iter().map(|form| name_of(form).map(|_| form.clone())).collect()
}

/// The export of `identifier` under its own name.
fn plain_export(identifier: &Syntax) -> Result<Export> {
    Ok(Export { name: name_of(identifier)?, identifier: identifier.clone() })
}

/// The library that `form` declares, if it is such a form. `wanted` is the name that led to it.
pub(crate) fn library(
    loader: &mut dyn Loader,
    form: &Syntax,
    wanted: Option<&LibraryName>,
) -> Result<Option<Declaration>> {
    match keyword(form) {
        Some("define-library") => r7rs::library(loader, form).map(Some),
        Some("library") if srfi83::has_its_shape(form) => {
            srfi83::library(loader, form, wanted).map(Some)
        }
        Some("library") => r6rs::library(form).map(Some),
        _ => Ok(None),
    }
}

/// The name that `form` declares, if it is a library of R6RS or R7RS.
pub(crate) fn list_name(form: &Syntax) -> Option<LibraryName> {
    let ("define-library" | "library", operands) = split(form)? else { return None };
    Some(library_name(operands.first()?).ok()?.0)
}
