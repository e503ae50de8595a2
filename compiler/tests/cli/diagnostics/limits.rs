//! Source that is too large or too deep, and expansion that would not end.

use std::fs::File;

use insta::assert_snapshot;

use super::{errors, outline, program};
use crate::project::{Outcome, Project};

#[test]
fn a_file_that_is_too_large_is_not_read() {
    let project = program("(include \"huge.scm\")");
    File::create(project.path("huge.scm")).unwrap().set_len((64 << 20) + 1).unwrap();
    assert_snapshot!(project.run("check main.scm").errors(1), @r#"
    error: `huge.scm` is larger than 64 MiB
     --> main.scm:1:10
      |
    1 | (include "huge.scm")
      |          ^^^^^^^^^^
      |
      = help: split the code into libraries, and have the program `read` large data as it runs
    "#);
    assert!(project.run("check huge.scm").errors(1).contains("larger than 64 MiB"));
}

#[test]
fn nesting_is_bounded_well_above_real_use() {
    let nest = |depth| format!("(display {}0{})", "(+ 1 ".repeat(depth), ")".repeat(depth));
    assert_eq!(program(&nest(9000)).run("run --interpret main.scm").output(), "9000");
    assert_snapshot!(outline(&errors(&nest(20_000))), @r"main.scm:1:50005 error: the source nests more than 10000 deep");
}

#[test]
fn an_absurd_number_is_an_error() {
    assert_snapshot!(errors("(display #e1e999999999)"), @r"
    error: this number is too large
     --> main.scm:1:10
      |
    1 | (display #e1e999999999)
      |          ^^^^^^^^^^^^^
    ");
}

#[test]
fn a_macro_that_never_ends_is_stopped() {
    assert_snapshot!(errors("(define-syntax spin\n  (syntax-rules () ((_) (spin))))\n(spin)"), @r"
    error: the expansion of `spin` has not ended after 100000 steps
     --> main.scm:3:1
      |
    2 |   (syntax-rules () ((_) (spin))))
      |                          ---- in this use of `spin`
    3 | (spin)
      | ^^^^^^
      |
      = note: this is in the output of the macro `spin`
      = help: a macro may be expanding into itself without end
    ");
    assert_snapshot!(errors("(define-syntax ping (syntax-rules () ((_) (list (pong)))))
(define-syntax pong (syntax-rules () ((_) (list (ping) (ping)))))
(ping)"), @r"
    error: the expansion nests more than 10000 deep
     --> main.scm:1:44
      |
    1 | (define-syntax ping (syntax-rules () ((_) (list (pong)))))
      |                                            ^^^^ ------ in this use of `pong`
    2 | (define-syntax pong (syntax-rules () ((_) (list (ping) (ping)))))
      |                                                 ------ in this use of `ping`
    3 | (ping)
      | ------ in this use of `ping`
      |
      = note: this is in the output of the macros `ping` → `pong` → `ping` → … → `ping` → `pong` → `ping`
      = help: a macro may be expanding into itself without end
    ");
    assert_snapshot!(outline(&errors("(define-syntax spin (lambda (form) form))\n(spin)")), @r"main.scm:2:1 error: the expansion of `spin` has not ended after 100000 steps");
}

fn growing(rules: &str) -> String {
    outline(&errors(&format!("(define-syntax grow (syntax-rules () {rules}))\n(grow 1 2)")))
}

#[test]
fn output_that_grows_without_bound_is_stopped() {
    assert_snapshot!(growing("((_ x ...) (square (x ...) (x ...)))))
(define-syntax square (syntax-rules () ((_ (x ...) (y ...)) (flatten (x y ...) ...))))
(define-syntax flatten (syntax-rules () ((_ (x ...) ...) (grow x ... ...))"), @r"main.scm:4:1 error: the output of `square` has grown past 2000000 parts");
}

#[test]
fn work_that_grows_without_bound_is_stopped() {
    let doubling = format!(
        "((_ () e) e) ((_ (n . more) e) (grow more (+ e e))) ((_ 1 2) (grow ({}) 1))",
        "n ".repeat(60)
    );
    assert_snapshot!(growing(&doubling), @r"main.scm:1:81 error: the expansion of this form has grown too large");
}

#[test]
fn a_transformer_that_loops_is_stopped() {
    let project = program(
        "(define-syntax stuck\n  (lambda (form) (guard (e (#t 0)) (let loop () (loop)))))\n(stuck)\n(stuck)",
    );
    let mut command = project.command("check main.scm");
    assert_snapshot!(Outcome::of(command.env("CARGO_SCHEME_MACRO_SECONDS", "1")).errors(1), @r"
    error: the code for `stuck` has not returned after 1 s
     --> main.scm:3:1
      |
    3 | (stuck)
      | ^^^^^^^
      |
      = help: it may be in a loop without end; if not, set `CARGO_SCHEME_MACRO_SECONDS` higher
    ");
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
    assert_snapshot!(project.run("check main.scm").errors(1), @r#"
    error: `a.scm` includes itself
     --> parts/b.scm:1:10
      |
    1 | (include "../parts/a.scm")
      |          ^^^^^^^^^^^^^^^^
      |
      = help: `a.scm` includes `b.scm` includes `a.scm`
    "#);
    assert_snapshot!(outline(&project.run("check own.sld").errors(1)), @r"own.scm:1:31 error: `own.scm` includes itself");
}
