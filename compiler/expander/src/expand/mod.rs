//! The expander: from the body of one module to core.
//!
//! An identifier resolves to a label through its wrap, and the label to a [`Binding`] in the
//! [`Registry`]. Unless a policy declares phases, keywords and imports serve at every phase. A variable
//! of the module being expanded exists only at the phase of its definition.
//!
//! It knows no dialect and no file: it asks the policy, and reaches all
//! else through a [`Loader`].

pub(crate) mod binding;
pub(crate) mod body;
mod context;
mod errors;
mod expand_time;
mod expression;
pub(crate) mod forms;
mod implicit;
mod index;
mod introspection;
pub(crate) mod keyword;
mod loader;
mod macros;
mod namespace;
mod patterns;
mod registry;
mod script;
mod unit;
mod units;

use cargo_scheme_runtime::syntax::{Name, Span, Syntax};

use crate::core::{Expr, Site};
use crate::diagnostic::Diagnostic;
use crate::source::show;

pub(crate) use self::context::Context;
pub use self::index::{Index, Link, Occurrence, Occurrences, Role};
pub(crate) use self::index::{Notes, Trail};
pub(crate) use self::introspection::Inquiry;
pub(crate) use self::keyword::identifier_for;
pub(crate) use self::loader::{Exporters, Grants, Job, Loader, Outcome};
pub(crate) use self::namespace::Namespace;
pub(crate) use self::namespace::live::syntax_of;
pub(crate) use self::namespace::modules::ModuleTable;
pub(crate) use self::registry::Registry;
pub(crate) use self::script::LoadedFile;
pub(crate) use self::unit::{DYNAMIC, Timing, UnitBuilder, unit};
pub(crate) use self::units::{PRIMITIVES, Units, primitive_label, primitive_of};

/// An expansion at one place. The forms inside that place get an expander of their own, with another
/// context and the same rest.
pub(crate) struct Expander<'e> {
    pub loader: &'e mut dyn Loader,
    pub registry: &'e mut Registry,
    pub unit: &'e mut UnitBuilder,
    pub context: Context,
}

impl Expander<'_> {
    pub fn units(&self) -> &Units {
        self.loader.units()
    }

    pub fn job(&self) -> &Job {
        self.loader.job()
    }

    pub fn error(&self, at: &Syntax, message: impl Into<String>) -> Box<Diagnostic> {
        Diagnostic::new(message, self.span_of(at))
    }

    pub fn span_of(&self, form: &Syntax) -> Option<Span> {
        form.span.or(self.context.span)
    }

    /// The site of the form being expanded.
    fn site(&self) -> Option<Site> {
        let span = self.context.span.filter(|_| !self.job().is_standard)?;
        Some(Site { span, procedure: self.context.procedure })
    }

    fn primitive(&self, name: &str, arguments: Vec<Expr>) -> Expr {
        Expr::primitive(name, arguments, self.site())
    }
}

/// What tells a form from all others while it lives, whatever its wrap.
fn node_of(form: &Syntax) -> usize {
    std::ptr::from_ref(form.form()).addr()
}

/// The name of what is known to be an identifier.
pub(crate) fn name_of(identifier: &Syntax) -> Name {
    identifier.as_identifier().unwrap_or_else(|| Name::new(&show(identifier)))
}
