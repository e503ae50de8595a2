//! Errors about a library as a whole: its exports, and who may import or check it.

use insta::assert_snapshot;

use super::{errors, outline};
use crate::project::Project;

const FAILING: &str = "(define-syntax colours (lambda (form) (car '())))";

#[test]
fn what_a_failed_macro_would_have_defined_is_not_missed() {
    let names: String = (0..150).map(|n| format!("colour-{n} ")).collect();
    let body = format!("{FAILING}\n(colours)\n(define (first) colour-0)");
    for module in [
        format!("(library (main) (export {names}) (import (rnrs)) {body})"),
        format!("(define-library (main) (export {names}) (import (rnrs)) (begin {body}))"),
        format!("(module m ({names}) {body})"),
        format!("(module main mzscheme (provide {names}) {body})"),
    ] {
        assert_eq!(
            outline(&errors(&module)),
            "main.scm:2:1 error: while expanding `colours`: car: expected a pair, but got: ()\n",
            "{module}"
        );
    }
    for (body, only) in [
        ("(define-syntax colours (car '())) (colours)", "car: expected a pair"),
        ("(let-syntax ((colours (car '()))) (colours))", "car: expected a pair"),
        ("(define-syntax colours (syntax-rules () ((_ a) a))) (colours)", "no rule of `colours`"),
        ("(define-colours)", "`define-colours` is not bound"),
    ] {
        let report = errors(&format!("(library (main) (export {names}) (import (rnrs)) {body})"));
        assert!(outline(&report).lines().count() == 1 && report.contains(only), "{report}");
    }
}

#[test]
fn a_macro_that_fails_in_a_procedure_hides_no_export() {
    assert_snapshot!(outline(&errors(&format!("(library (main) (export f g) (import (rnrs)) {FAILING}
(define (f) (colours) 1))"))), @"
    main.scm:1:27 error: `g` is exported, but not defined or imported
    main.scm:2:13 error: while expanding `colours`: car: expected a pair, but got: ()
    ");
}

#[test]
fn a_directory_may_hold_a_library_that_evaluates() {
    let library = |operands: &str| {
        format!(
            "(define-library (calculator) (export calculate) (import (scheme base) (scheme eval))
               (begin (define (calculate form) (eval {operands} (environment '(scheme base))))))"
        )
    };
    let project = Project::new(&[("lib/calculator.sld", &library("form"))]);
    assert_eq!(project.run("check lib").errors(0), "     Checked lib\n");
    project.write("lib/calculator.sld", &library("(car)"));
    assert!(project.run("check lib").errors(0).starts_with("warning: "));
    project.write("lib/calculator.sld", &library("from"));
    assert!(project.run("check lib").errors(1).starts_with("error: `from` is not bound"));
}

#[test]
fn the_import_identifiers_of_a_ganz_module_are_named() {
    let project = Project::new(&[
        ("main.scm", "(import (scheme base) (car))"),
        ("motor.ss", "#!ganz (module motor (import fuel) (export speed) (define speed fuel))"),
        ("car.ss", "#!ganz (module car (import road (include-module motor)) (export) road)"),
    ]);
    assert_snapshot!(outline(&project.run("check main.scm").errors(1)), @"main.scm:1:23 error: `(car)` has import identifiers, so it cannot be imported: it needs `road`, `fuel`");
}
