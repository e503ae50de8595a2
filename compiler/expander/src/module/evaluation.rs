//! What a unit keeps for the code that it evaluates as it runs.

use cargo_scheme_runtime::syntax::wire;
use cargo_scheme_runtime::syntax::{Label, Name, Syntax, Wrap};

use super::{Dialect, LibraryName};

#[derive(Default)]
pub(crate) struct Evaluation {
    pub need: Need,
    pub mentions: Vec<Mention>,
    /// For a program: what it calls each module that it declares, and that module's own name.
    pub declares: Vec<(LibraryName, LibraryName)>,
    pub interaction: Option<Interaction>,
    /// For a module that has a language.
    pub inside: Option<Inside>,
}

/// How much of the expander a unit needs as it runs, itself or through those that run with it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Need {
    #[default]
    None,
    Some,
    /// It uses the interaction environment.
    Interactive,
}

/// A module that code names by a literal, to ask for it at run time.
pub(crate) enum Mention {
    Import(Syntax),
    Path(Syntax),
}

/// A program's top level, as its interaction environment starts out.
pub(crate) struct Interaction {
    pub dialect: Dialect,
    pub context: Wrap,
    /// The variables that it defines, and those that it uses without defining them.
    pub variables: Vec<(Name, Label)>,
    pub undefined: Vec<(Name, Label)>,
}

/// The body of a module, for code that is evaluated as if it stood there.
pub(crate) struct Inside {
    pub context: Wrap,
    /// Its variables that are no constants.
    pub variables: Vec<(Name, Label)>,
}

wire!(struct Inside { context, variables });
wire!(enum Need { 0 None, 1 Some, 2 Interactive });
wire!(enum Mention { 0 Import(spec), 1 Path(path) });
wire!(struct Interaction { dialect, context, variables, undefined });
wire!(struct Evaluation { need, mentions, declares, interaction, inside });
