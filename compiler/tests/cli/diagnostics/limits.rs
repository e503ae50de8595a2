//! Source that is too large or too deep, and expansion that would not end.

use std::fs::File;

use insta::assert_snapshot;

use super::{errors, outline, program};
use crate::project::{Outcome, Project};

#[test]
fn a_file_that_is_too_large_is_not_read() {
    let project = program("(include \"huge.scm\")");
    File::create(project.path("huge.scm")).unwrap().set_len((64 << 20) + 1).unwrap();
    assert_snapshot!(project.run("check main.scm").errors(1), @"");
    assert!(project.run("check huge.scm").errors(1).contains("larger than 64 MiB"));
}

#[test]
fn nesting_is_bounded_well_above_real_use() {
    let nest = |depth| format!("(display {}0{})", "(+ 1 ".repeat(depth), ")".repeat(depth));
    assert_eq!(program(&nest(9000)).run("run --interpret main.scm").output(), "9000");
    assert_snapshot!(outline(&errors(&nest(20_000))), @"");
}

#[test]
fn an_absurd_number_is_an_error() {
    assert_snapshot!(errors("(display #e1e999999999)"), @"");
}

#[test]
fn a_macro_that_never_ends_is_stopped() {
    assert_snapshot!(errors("(define-syntax spin\n  (syntax-rules () ((_) (spin))))\n(spin)"), @"");
    assert_snapshot!(errors("(define-syntax ping (syntax-rules () ((_) (list (pong)))))
(define-syntax pong (syntax-rules () ((_) (list (ping) (ping)))))
(ping)"), @"");
    assert_snapshot!(outline(&errors("(define-syntax spin (lambda (form) form))\n(spin)")), @"");
}

fn growing(rules: &str) -> String {
    outline(&errors(&format!("(define-syntax grow (syntax-rules () {rules}))\n(grow 1 2)")))
}

#[test]
fn output_that_grows_without_bound_is_stopped() {
    assert_snapshot!(growing("((_ x ...) (square (x ...) (x ...)))))
(define-syntax square (syntax-rules () ((_ (x ...) (y ...)) (flatten (x y ...) ...))))
(define-syntax flatten (syntax-rules () ((_ (x ...) ...) (grow x ... ...))"), @"");
}

#[test]
fn work_that_grows_without_bound_is_stopped() {
    let doubling = format!(
        "((_ () e) e) ((_ (n . more) e) (grow more (+ e e))) ((_ 1 2) (grow ({}) 1))",
        "n ".repeat(60)
    );
    assert_snapshot!(growing(&doubling), @"");
}

#[test]
fn a_transformer_that_loops_is_stopped() {
    let project = program(
        "(define-syntax stuck\n  (lambda (form) (guard (e (#t 0)) (let loop () (loop)))))\n(stuck)\n(stuck)",
    );
    let mut command = project.command("check main.scm");
    assert_snapshot!(Outcome::of(command.env("CARGO_SCHEME_MACRO_SECONDS", "1")).errors(1), @"");
}

#[test]
fn cycles_of_files_are_named() {
    let project = Project::new(&[
        ("main.scm", "(include \"parts/a.scm\")"),
        ("parts/a.scm", "(include \"b.scm\") (include \"b.scm\")"),
        ("parts/b.scm", "(include \"../parts/a.scm\")"),
        ("own.sld", "(define-library (own) (include-library-declarations \"own.scm\"))"),
        ("own.scm", "(include-library-declarations \"own.scm\")"),
    ]);
    assert_snapshot!(project.run("check main.scm").errors(1), @"");
    assert_snapshot!(outline(&project.run("check own.sld").errors(1)), @"");
}
