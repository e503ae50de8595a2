//! The dialects, and the rules in which they differ.

use std::str::FromStr;

use cargo_scheme_runtime::io::Notation;
use cargo_scheme_runtime::syntax::wire;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Dialect {
    R7rs,
    R6rs,
    Chez,
    Chez7,
    Ganz,
    Tower,
    MzScheme,
}

wire!(enum Dialect { 0 R7rs, 1 R6rs, 2 Chez, 3 Chez7, 4 Ganz, 5 Tower, 6 MzScheme });

impl FromStr for Dialect {
    type Err = String;

    fn from_str(name: &str) -> Result<Dialect, String> {
        match name {
            "r7rs" => Ok(Dialect::R7rs),
            "r6rs" => Ok(Dialect::R6rs),
            "chez" | "chezscheme" => Ok(Dialect::Chez),
            "chez7" => Ok(Dialect::Chez7),
            "ganz" => Ok(Dialect::Ganz),
            "tower" => Ok(Dialect::Tower),
            "mzscheme" => Ok(Dialect::MzScheme),
            // Its libraries are known by their shape, and it has no top level of its own.
            "srfi-83" => Ok(Dialect::R6rs),
            _ => Err(format!(
                "the dialect `{name}` is not supported; `r7rs`, `r6rs`, `srfi-83`, `mzscheme`, `chez`, `chez7`, `tower` and `ganz` are"
            )),
        }
    }
}

/// What a top-level definition may do to a name that has a meaning. Each allows what the last did.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Redefinition {
    Never,
    /// It may have the name of an import, and hides that.
    OfImports,
    /// A second definition of a name assigns the variable, or replaces the macro.
    OfAll,
}

/// Who may assign the variables that a module offers. Each allows what the last did.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Assigners {
    #[default]
    None,
    /// The module itself.
    Owner,
    /// Its macros, wherever they are used.
    Macros,
    /// Those of its importers that allow the same.
    Importers,
}

/// How far the phases are kept apart.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Phases {
    /// Keywords and imports serve at every phase.
    #[default]
    Implicit,
    /// Each phase has its own bindings. An import serves only the levels that it names, and no name is
    /// imported twice for one. Expand-time code has instances apart from the run's, even under `eval`.
    Declared,
    /// As that, and each phase above the run has its own instances too.
    Isolated,
}

impl Phases {
    pub fn are_declared(self) -> bool {
        self != Phases::Implicit
    }
}

wire!(enum Assigners { 0 None, 1 Owner, 2 Macros, 3 Importers });
wire!(enum Phases { 0 Implicit, 1 Declared, 2 Isolated });

/// The expander asks these, and never which dialect it is in.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    pub redefinition: Redefinition,
    pub assigners: Assigners,
    pub phases: Phases,
    /// Each top-level form is expanded before the next is looked at, and an import runs its module
    /// where it stands.
    pub runs_in_order: bool,
    /// A template keeps the meanings of the place where it stands, and an export need not be bound.
    pub freezes_templates: bool,
    /// The variables of its language may be assigned.
    pub assigns_standard_bindings: bool,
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
    /// The head of a `define` may be a head in turn, as in `(define ((scale factor) n) …)`.
    pub curries_definitions: bool,
    /// A reference to an unbound variable fails only if it is evaluated.
    pub defers_unbound: bool,
    /// A literal in a pattern also matches a top-level identifier that only has its name.
    pub matches_namesakes: bool,
    /// `_` in a pattern is no pattern variable.
    pub has_wildcard: bool,
    /// `syntax-case` may list `_` as a literal.
    pub quotes_wildcard: bool,
    /// The pairs in `rename` and `alias` import specs are `(new old)`.
    pub renames_new_first: bool,
    /// A keyword may be bound to any value, for other macros to look up.
    pub binds_any_value: bool,
    /// The standard library whose `note-syntax!` is told of all that templates build.
    pub notes_templates_in: Option<&'static [&'static str]>,
    /// `()` is an expression.
    pub evaluates_empty_list: bool,
    /// `(letrec ((x x)) x)` is no error, but the way to get a value that stands for none.
    pub has_undefined_value: bool,
    /// The form that a syntax error is about is shown as the last words of its message.
    pub ends_messages_with_forms: bool,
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
        redefinition: Redefinition::Never,
        assigners: Assigners::None,
        phases: Phases::Implicit,
        runs_in_order: false,
        freezes_templates: false,
        assigns_standard_bindings: false,
        redeclares_modules: false,
        inserts_data: false,
        declares_indirect_exports: false,
        lists_implicit_exports: false,
        includes_at_keyword: false,
        has_general_case: false,
        curries_definitions: false,
        defers_unbound: false,
        matches_namesakes: false,
        has_wildcard: true,
        quotes_wildcard: false,
        renames_new_first: false,
        binds_any_value: false,
        notes_templates_in: None,
        evaluates_empty_list: false,
        has_undefined_value: false,
        ends_messages_with_forms: false,
        notation: Notation::R7rs,
        phase_help: PhaseHelp {
            for_syntax: "define it in a library of its own: an import serves every phase",
            for_run: "import it here too",
        },
    };
}
