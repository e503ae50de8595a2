//! The built-in keywords. The common derived forms are among them, and expand straight to core, so
//! that most programs are expanded without running any Scheme.

mod bindings;
mod conditionals;
mod definitions;
mod inclusion;
mod meta;
mod modules;
mod mzscheme;
mod procedures;
mod properties;
mod quasiquote;
mod records;
mod rust;
mod syntax_case;
mod syntax_rules;
mod tower;

use cargo_scheme_runtime::syntax::{Name, Span, Syntax};
pub(super) use procedures::Formals;
pub(super) use properties::{LOOKUP, Properties};

use super::Expander;
use super::body::Body;
use crate::core::Expr;
use crate::diagnostic::{Diagnostic, Result};

pub(super) struct Keyword {
    pub name: &'static str,
    /// What follows the keyword, for a message about a malformed use.
    operands: &'static str,
    pub kind: Kind,
}

impl Keyword {
    /// Its name as programs write it. Where dialects differ, the table's name starts with one.
    pub fn spelling(&self) -> &'static str {
        self.name.split_once(':').map_or(self.name, |(_, name)| name)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Expression(fn(&mut Expander, &Use) -> Result<Expr>),
    Definition(fn(&mut Expander, &mut Body, &Use) -> Result<()>),
    /// Stands for the forms that it gives. It is told whether it is at a module's top level.
    Splice(fn(&mut Expander, &Use, bool) -> Result<Vec<Syntax>>),
    /// Takes the rest of the form, which need not be a list.
    Implicit(fn(&mut Expander, &Syntax) -> Result<Expr>),
    SyntaxRules,
    /// Means something only inside another form.
    Auxiliary,
}

macro_rules! keywords {
    ($($name:literal $operands:literal => $kind:ident $(($handler:expr))?;)*) => {
        pub(super) static KEYWORDS: &[Keyword] =
            &[$(Keyword { name: $name, operands: $operands, kind: Kind::$kind $(($handler))? }),*];
    };
}

keywords! {
    "quote" "datum" => Expression(quasiquote::quote);
    "quasiquote" "template" => Expression(quasiquote::quasiquote);
    "lambda" "formals body …" => Expression(procedures::lambda);
    "case-lambda" "(formals body …) …" => Expression(procedures::case_lambda);
    "set!" "variable expression" => Expression(bindings::set);
    "let" "[name] ((variable expression) …) body …" => Expression(bindings::let_);
    "let*" "((variable expression) …) body …" => Expression(bindings::let_star);
    "letrec" "((variable expression) …) body …" => Expression(bindings::letrec);
    "letrec*" "((variable expression) …) body …" => Expression(bindings::letrec);
    "let-values" "((formals expression) …) body …" => Expression(bindings::let_values);
    "let*-values" "((formals expression) …) body …" => Expression(bindings::let_values);
    "do" "((variable start [step]) …) (test result …) command …" => Expression(bindings::do_);
    "if" "test consequent [alternative]" => Expression(conditionals::if_);
    "when" "test expression …" => Expression(conditionals::when);
    "unless" "test expression …" => Expression(conditionals::when);
    "and" "test …" => Expression(conditionals::and);
    "or" "test …" => Expression(conditionals::or);
    "cond" "(test expression …) … [(else expression …)]" => Expression(conditionals::cond);
    "case" "key ((datum …) expression …) … [(else expression …)]" => Expression(conditionals::case);

    "define" "variable expression" => Definition(definitions::define);
    "define-values" "formals expression" => Definition(definitions::define_values);
    "define-syntax" "keyword transformer" => Definition(definitions::define_syntax);
    "define-record-type" "name (constructor field …) predicate (field accessor [modifier]) …"
        => Definition(records::define_record_type);
    "begin" "form …" => Splice(definitions::begin);
    "include" "\"file\" …" => Splice(definitions::include);
    "include-ci" "\"file\" …" => Splice(definitions::include);
    "cond-expand" "(requirement form …) …" => Splice(definitions::cond_expand);

    "let-syntax" "((keyword transformer) …) body …" => Expression(definitions::let_syntax);
    "letrec-syntax" "((keyword transformer) …) body …" => Expression(definitions::let_syntax);
    "r6rs:let-syntax" "((keyword transformer) …) form …" => Splice(definitions::splicing_let_syntax);
    "r6rs:letrec-syntax" "((keyword transformer) …) form …" => Splice(definitions::splicing_let_syntax);
    "syntax-rules" "[ellipsis] (literal …) (pattern [fender] template) …" => SyntaxRules;
    "syntax-error" "\"message\" form …" => Expression(syntax_rules::syntax_error);
    "syntax-case" "expression (literal …) (pattern [fender] expression) …" => Expression(syntax_case::syntax_case);
    "with-syntax" "((pattern expression) …) body …" => Expression(syntax_case::with_syntax);
    "syntax" "template" => Expression(syntax_case::syntax);
    "quasisyntax" "template" => Expression(syntax_case::syntax);

    "module" "[name] (export …) form …" => Definition(modules::module);
    "import" "import-spec …" => Definition(modules::import);
    "import-only" "import-spec …" => Definition(modules::import);
    "alias" "new-name old-name" => Definition(modules::alias);
    "%library-as-module" "name library" => Definition(modules::library_as_module);
    "ganz:module" "[name] (import import …) (export export …) form …" => Definition(inclusion::module);
    "include-module" "include-set" => Definition(inclusion::include_module);
    "indirect-export" "(keyword identifier …) …" => Definition(modules::indirect_export);
    "srfi-83:import" "import-spec …" => Expression(modules::late_declaration);
    "srfi-83:export" "export-spec …" => Expression(modules::late_declaration);
    "tower:module" "name (export …) form …" => Definition(tower::module);
    "tower:import" "module [renaming-procedure]" => Definition(tower::import);
    "import-for-all" "module [renaming-procedure]" => Definition(tower::import);
    "begin-for-syntax" "form …" => Definition(tower::begin_for_syntax);
    "tower:quasisyntax" "template" => Expression(syntax_case::syntax);
    "mzscheme:module" "name language form …" => Definition(mzscheme::module);
    "require" "require-spec …" => Definition(mzscheme::require);
    "require-for-syntax" "require-spec …" => Definition(mzscheme::require);
    "require-for-template" "require-spec …" => Definition(mzscheme::require);
    "provide" "provide-spec …" => Definition(mzscheme::provide);
    "#%module-begin" "form …" => Definition(mzscheme::module_begin);
    "#%plain-module-begin" "form …" => Definition(mzscheme::module_begin);
    "#%app" "procedure argument …" => Implicit(mzscheme::application);
    "#%datum" ". datum" => Implicit(mzscheme::datum);
    "#%top" ". identifier" => Implicit(mzscheme::top);
    "define-property" "identifier key expression" => Definition(properties::define_property);
    "define-rust" "name \"Rust expression\"" => Definition(rust::define_rust);
    "rust-crate" "name [\"version\"] [(path \"directory\")] [(git \"url\")] [(features \"name\" …)]"
        => Definition(rust::rust_crate);
    "meta" ". definition" => Definition(meta::meta);
    "meta-cond" "(test form …) … [(else form …)]" => Splice(meta::meta_cond);
    "fluid-let-syntax" "((keyword transformer) …) body …" => Expression(meta::fluid_let_syntax);

    "else" "" => Auxiliary;
    "=>" "" => Auxiliary;
    "..." "" => Auxiliary;
    "_" "" => Auxiliary;
    "unquote" "" => Auxiliary;
    "unquote-splicing" "" => Auxiliary;
    "unsyntax" "" => Auxiliary;
    "unsyntax-splicing" "" => Auxiliary;
}

/// A form that starts with a built-in keyword.
pub(super) struct Use {
    pub keyword: &'static Keyword,
    /// The identifier that stands for the keyword.
    head: Syntax,
    operands: Vec<Syntax>,
    span: Option<Span>,
    /// The variable that gets its value.
    name: Option<Name>,
}

impl Use {
    pub fn new(
        keyword: &'static Keyword,
        form: Syntax,
        span: Option<Span>,
        name: Option<Name>,
    ) -> Result<Use> {
        let mut usage =
            Use { keyword, operands: form.as_list().unwrap_or_default(), head: form, span, name };
        if usage.operands.is_empty() {
            return Err(usage.malformed());
        }
        usage.head = usage.operands.remove(0);
        Ok(usage)
    }

    pub fn error(&self, message: impl Into<String>) -> Box<Diagnostic> {
        Diagnostic::new(message, self.span)
    }

    pub fn malformed(&self) -> Box<Diagnostic> {
        let name = self.keyword.spelling();
        self.error(format!("this `{name}` is malformed"))
            .help(format!("expected `({name} {})`", self.keyword.operands))
    }

    fn check_top_level(&self, body: &Body) -> Result<()> {
        if body.is_top {
            return Ok(());
        }
        Err(self.error(format!("`{}` may stand only at the top level", self.keyword.spelling())))
    }

    fn malformed_at(&self, part: &Syntax) -> Box<Diagnostic> {
        let mut error = self.malformed();
        error.span = part.span.or(self.span);
        error
    }

    /// The items of a part that must be a list.
    fn list(&self, part: &Syntax) -> Result<Vec<Syntax>> {
        part.as_list().ok_or_else(|| self.malformed_at(part))
    }

    /// A part that must be a list of two-item lists.
    fn pairs(&self, part: &Syntax) -> Result<Vec<[Syntax; 2]>> {
        let pair = |item: &Syntax| self.list(item)?.try_into().map_err(|_| self.malformed_at(item));
        self.list(part)?.iter().map(pair).collect()
    }

    /// The first operand, and the others.
    fn split(&self) -> Result<(&Syntax, &[Syntax])> {
        self.operands.split_first().ok_or_else(|| self.malformed())
    }
}
