//! All the independent errors in one go, and none that only follows from another.

use insta::assert_snapshot;

use super::{errors, outline};
use crate::project::Project;

#[test]
fn errors_come_in_the_order_of_the_source_and_a_name_counts_once() {
    assert_snapshot!(errors("(import (scheme base))
(define (f items) (lenght (revrse items)))
(define)
(define (g) (if))
(define (h items) (+ (lenght items) 1))"), @r"
    error: `lenght` is not bound
     --> main.scm:2:20
      |
    2 | (define (f items) (lenght (revrse items)))
      |                    ^^^^^^ not defined or imported
    ...
    5 | (define (h items) (+ (lenght items) 1))
      |                       ------ also used here
      |
      = help: did you mean `length`?

    error: `revrse` is not bound
     --> main.scm:2:28
      |
    2 | (define (f items) (lenght (revrse items)))
      |                            ^^^^^^ not defined or imported
      |
      = help: did you mean `reverse`?

    error: this `define` is malformed
     --> main.scm:3:1
      |
    3 | (define)
      | ^^^^^^^^
      |
      = help: expected `(define variable expression)`

    error: this `if` is malformed
     --> main.scm:4:13
      |
    4 | (define (g) (if))
      |             ^^^^
      |
      = help: expected `(if test consequent [alternative])`

    error: aborting due to 4 previous errors
    ");
}

#[test]
fn every_dialect_goes_on() {
    let body = "\n(define (f) (if))\n(define)\n(define (g) (let))";
    for (before, after) in [
        ("(import (scheme base))", ""),
        ("(import (rnrs))", ""),
        ("(define-library (main) (import (scheme base)) (begin", "))"),
        ("(library (main) (export) (import (rnrs))", ")"),
        ("(library \"main\" \"scheme://r6rs\"", ")"),
        ("", ""),
        ("(module m ()", ")"),
        ("#!chez7 (module m ()", ")"),
        ("#!mzscheme", ""),
        ("(module main mzscheme", ")"),
        ("#!tower", ""),
        ("#!tower (module m ()", ") (import m)"),
        ("#!ganz (module m (import) (export)", ")"),
    ] {
        assert_eq!(
            outline(&errors(&format!("{before}{body}{after}"))),
            "main.scm:2:13 error: this `if` is malformed
main.scm:3:1 error: this `define` is malformed
main.scm:4:13 error: this `let` is malformed\n",
            "{before}"
        );
    }
}

#[test]
fn a_failed_definition_brings_no_errors_about_its_names() {
    assert_snapshot!(outline(&errors("(import (rnrs))
(define (early) (list (area 1) (make-point 1 2) (point-x 1) size))
(defin (area radius) (* radius radius))
(define-record-type point (feilds x y))
(define size 1 2)
(define-syntax swap! (syntax-rules () ((_ a a) 1)))
(swap! x y)
(define-syntax noisy (lambda (form) (display \"never\") (oops form)))
(noisy (what ever))
(match size ((a . b) a) (() 0))
(define (late) (define x))
(define (last) (independent))")), @r"
    main.scm:3:2 error: `defin` is not bound
    main.scm:4:27 error: define-record-type: expected a record clause, or a constructor and a predicate: `(feilds x y)` in `(define-record-type point (feilds x y))`
    main.scm:5:1 error: this `define` is malformed
    main.scm:6:45 error: `a` appears twice in one pattern
    main.scm:8:56 error: `oops` is not bound
    main.scm:10:2 error: `match` is not bound
    main.scm:11:1 error: a body must end with an expression
    main.scm:12:17 error: `independent` is not bound
    ");
}

#[test]
fn a_failed_expand_time_definition_is_one_error() {
    assert_snapshot!(outline(&errors("(meta define table (car '()))
(define-syntax m (lambda (form) (vector-ref table 0)))
(m)
(if)")), @r"
    main.scm:1:1 error: while expanding this form: car: expected a pair, but got: ()
    main.scm:4:1 error: this `if` is malformed
    ");
}

#[test]
fn a_failed_import_or_include_hides_what_may_follow_from_it() {
    assert_snapshot!(outline(&errors("(import absent)\n(its-macro () (if))\n(import gone)")), @r"
    main.scm:1:9 error: cannot find the library `(absent)`
    main.scm:3:9 error: cannot find the library `(gone)`
    ");
    assert_snapshot!(outline(&errors("(import (scheme base))\n(include \"absent\")\n(its-procedure 1)")), @r"main.scm:2:10 error: cannot find `absent` to include");
    assert_snapshot!(outline(&errors("(module a mzscheme (provide x) (define x (if)))
(module b mzscheme (let))
(module c mzscheme (require a) (x))
(require c)")), @r"
    main.scm:1:42 error: this `if` is malformed
    main.scm:2:20 error: this `let` is malformed
    main.scm:3:29 error: no module `a` has been declared
    ");
}

#[test]
fn each_library_is_reported_once_from_any_cache() {
    let library = |name: &str, imports: &str, value: &str| {
        format!(
            "(library ({name}) (export {name})\n(import (rnrs) {imports})\n(define {name} {value}))"
        )
    };
    let project = Project::new(&[
        ("main.scm", "(import (rnrs) (a) (b) (c)) (list a b c)"),
        ("a.sls", &library("a", "", "1")),
        ("b.sls", &library("b", "(a)", "a")),
        ("c.sls", &library("c", "", "1")),
    ]);
    project.run("check main.scm").errors(0);
    project.write("a.sls", &library("a", "", "(list (if) (let))"));
    project.write("c.sls", "(library (c)\n(export c d) (import (rnrs)))");
    assert_snapshot!(outline(&project.run("check main.scm").errors(1)), @r"
    a.sls:3:17 error: this `if` is malformed
    a.sls:3:22 error: this `let` is malformed
    c.sls:2:9 error: `c` is exported, but not defined or imported
    c.sls:2:11 error: `d` is exported, but not defined or imported
    ");
}

#[test]
fn a_flood_of_errors_is_cut_off() {
    let report = errors(&"(if)\n".repeat(5000));
    assert_eq!(outline(&report).lines().count(), 100);
    assert!(report.contains("error: giving up after 100 errors"), "{report}");
}
