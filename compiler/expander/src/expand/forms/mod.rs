//! The keywords that all dialects share. The common derived forms are among them, and expand straight to core, so
//! that most programs are expanded without running any Scheme.

mod bindings;
mod conditionals;
mod definitions;
mod procedures;
mod quasiquote;
mod records;
mod rust;
mod syntax_case;
mod syntax_rules;

use super::keyword::keywords;

pub(crate) use self::definitions::splicing_let_syntax;
pub(super) use self::procedures::Formals;
pub(crate) use self::syntax_case::syntax;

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

    "let-syntax" "((keyword transformer) …) body …" => Expression(definitions::let_syntax);
    "letrec-syntax" "((keyword transformer) …) body …" => Expression(definitions::let_syntax);
    "syntax-rules" "[ellipsis] (literal …) (pattern [fender] template) …" => SyntaxRules;
    "syntax-error" "\"message\" form …" => Expression(syntax_rules::syntax_error);
    "syntax-case" "expression (literal …) (pattern [fender] expression) …" => Expression(syntax_case::syntax_case);
    "with-syntax" "((pattern expression) …) body …" => Expression(syntax_case::with_syntax);
    "syntax" "template" => Expression(syntax_case::syntax);
    "quasisyntax" "template" => Expression(syntax_case::syntax);

    "define-rust" "name \"Rust expression\"" => Definition(rust::define_rust);
    "rust-crate" "name [\"version\"] [(path \"directory\")] [(git \"url\")] [(features \"name\" …)] [(default-features #f)]"
        => Definition(rust::rust_crate);

    "else" "" => Auxiliary;
    "=>" "" => Auxiliary;
    "..." "" => Auxiliary;
    "_" "" => Auxiliary;
    "unquote" "" => Auxiliary;
    "unquote-splicing" "" => Auxiliary;
    "unsyntax" "" => Auxiliary;
    "unsyntax-splicing" "" => Auxiliary;
}
