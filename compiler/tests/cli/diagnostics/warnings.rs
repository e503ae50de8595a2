//! Calls that must fail, names that are never defined, and unused imports.

use insta::assert_snapshot;

use super::{outline, program};
use crate::project::Project;

/// What `check` warns of. It says the same from the cache, and nothing under `-q`.
#[track_caller]
fn warnings_in(project: &Project) -> String {
    let report = project.run("check main.scm").errors(0);
    assert_eq!(project.run("check main.scm").errors(0), report);
    assert_eq!(project.run("check -q main.scm").errors(0), "");
    report.strip_suffix("     Checked main.scm\n").unwrap().to_owned()
}

#[track_caller]
fn warnings(text: &str) -> String {
    warnings_in(&program(text))
}

/// The label of each warning.
fn reasons(report: &str) -> String {
    report.lines().filter_map(|line| Some(format!("{}\n", line.split_once("^ ")?.1))).collect()
}

#[test]
fn a_call_that_must_fail_is_shown_with_its_reason() {
    assert_snapshot!(warnings("(import (scheme base))
(define (area width height) (* width height))
(define (f v)
  (list (area 3)
        (vector-ref v 'first)
        (1 2 3)))"), @r"
    warning: this call of `area` must fail
     --> main.scm:4:9
      |
    2 | (define (area width height) (* width height))
      | - defined here
    3 | (define (f v)
    4 |   (list (area 3)
      |         ^^^^^^^^ it takes 2 arguments, but gets 1

    warning: this call of `vector-ref` must fail
     --> main.scm:5:9
      |
    5 |         (vector-ref v 'first)
      |         ^^^^^^^^^^^^^^^^^^^^^ expected an index, but got: first

    warning: this call must fail
     --> main.scm:6:9
      |
    6 |         (1 2 3)))
      |         ^^^^^^^ `1` is not a procedure
      |
      = help: to write a list as data, quote it
    ");
}

#[test]
fn argument_counts_are_checked_for_all_known_procedures() {
    assert_snapshot!(reasons(&warnings("(import (scheme base) (scheme case-lambda))
(define some (case-lambda ((a) a) ((a b) b) ((a b c d . more) d)))
(define same some)
(define-record-type point (make-point x y) point? (x point-x) (y point-y))
(define (f x)
  (define (inner a) a)
  (car x x)
  (substring)
  (map car)
  (same 1 2 3)
  (make-point 1)
  (inner)
  (let loop ((i 0)) (loop))
  ((lambda (a . b) a)))")), @r"
    it takes 1 argument, but gets 2
    it takes 3 arguments, but gets 0
    it takes at least 2 arguments, but gets 1
    it takes 1 or 2 or at least 4 arguments, but gets 3
    it takes 2 arguments, but gets 1
    it takes 1 argument, but gets 0
    it takes 1 argument, but gets 0
    it takes at least 1 argument, but gets 0
    ");
}

#[test]
fn constants_are_checked_by_the_primitives_themselves() {
    assert_snapshot!(reasons(&warnings("(import (scheme base))
(define limit 10)
(define (f x)
  (car '())
  (+ x \"1\")
  (string-append x 5)
  (vector-set! '(1) x x)
  (write-string 'a)
  (char->integer f)
  (vector-ref '#(a) 1)
  (/ 1 0)
  (symbol->string limit)
  (limit))")), @r#"
    expected a pair, but got: ()
    expected a number, but got: "1"
    expected a string, but got: 5
    expected a vector, but got: (1)
    expected a string, but got: a
    expected a character, but got: a procedure
    index 1 is out of range for: #(a)
    division by zero
    expected a symbol, but got: 10
    `10` is not a procedure
    "#);
}

#[test]
fn calls_that_may_work_or_are_meant_to_fail_bring_no_warning() {
    assert_eq!(
        warnings(
            "(import (scheme base) (scheme file) (scheme write))
(define (changing) 1)
(define hook #f)
(define-syntax first-or
  (syntax-rules () ((_ x default) (if (pair? x) (car x) default))))
(define (f x)
  (set! changing (lambda (a) a))
  (changing 1)
  (when hook (hook))
  (first-or 5 0)
  (if #f (car 1))
  (let ((v 7)) (cond ((vector? v) (vector-ref v 0)) (else v)))
  (guard (problem (#t 'caught)) (car 2))
  (list (vector-ref x 100) (substring x 3 9) (number->string x 2) (memq x '(a . b)) (append x 3))
  (list (make-vector 10000000000) (expt 7 1000000000) (read-line) (write-string \"unseen\"))
  (display \"unseen\")
  (delete-file \"main.scm\"))"
        ),
        ""
    );
}

#[test]
fn every_dialect_is_checked() {
    for (before, after) in [
        ("(import (rnrs))", ""),
        ("(library \"main\" \"scheme://r6rs\"", ")"),
        ("", ""),
        ("#!chez7 (module m (f)", ")"),
        ("(module main mzscheme", ")"),
        ("#!mzscheme (module m mzscheme", ") (require m)"),
        ("#!tower (module m (f)", ") (import m)"),
        ("#!ganz (module m (import) (export f)", ")"),
    ] {
        let report = warnings(&format!("{before}\n(define (f x) (cons x))\n(f){after}"));
        assert_eq!(
            outline(&report),
            "main.scm:2:15 warning: this call of `cons` must fail
main.scm:3:1 warning: this call of `f` must fail\n",
            "{before}"
        );
    }
}

#[test]
fn a_script_is_told_of_names_that_it_never_defines() {
    assert_snapshot!(warnings("(define (f x) (lenght (later x)))\n(define (later x) x)\n(defin (g y) y)"), @r"
    warning: `lenght` is never defined
     --> main.scm:1:16
      |
    1 | (define (f x) (lenght (later x)))
      |                ^^^^^^ this fails if it is evaluated
      |
      = help: did you mean `length`?

    warning: `defin` is never defined
     --> main.scm:3:2
      |
    3 | (defin (g y) y)
      |  ^^^^^ this fails if it is evaluated
      |
      = help: did you mean `define`?
    ");
    assert_eq!(warnings("(load \"more.ss\")\n(from-there)"), "");
}

#[test]
fn unused_imports_are_named() {
    assert_snapshot!(warnings("(import (scheme base) (scheme char) (only (scheme cxr) caddr cdddr))\n(caddr (list))"), @r"
    warning: unused import: `(scheme char)`
     --> main.scm:1:23
      |
    1 | (import (scheme base) (scheme char) (only (scheme cxr) caddr cdddr))
      |                       ^^^^^^^^^^^^^

    warning: unused import: `cdddr`
     --> main.scm:1:62
      |
    1 | (import (scheme base) (scheme char) (only (scheme cxr) caddr cdddr))
      |                                                              ^^^^^
    ");
}

const QUIET: &str = "(library (quiet) (export one) (import (rnrs)) (define (one) 1))";

#[test]
fn every_kind_of_import_can_be_unused() {
    for (before, after) in [
        ("(import (rnrs)\n(quiet))", ""),
        ("(import\n(quiet))", ""),
        ("(let () (import\n(quiet))", "1)"),
        ("(library \"main\" \"scheme://r6rs\" (import\n\"quiet\")", ")"),
        ("(module main mzscheme (require\n\"quiet.sls\")", ")"),
        ("#!tower (import\nquiet)", ""),
        ("#!ganz (include-module\nquiet)", ""),
    ] {
        let project = Project::new(&[("quiet.sls", QUIET)]);
        project.write("main.scm", &format!("{before} {after}"));
        let report = outline(&warnings_in(&project));
        assert!(report.starts_with("main.scm:2:1 warning: unused import"), "{before}: {report}");
        project.write("main.scm", &format!("{before} (one) {after}"));
        assert_eq!(warnings_in(&project), "", "{before}");
    }
}

#[test]
fn imports_for_macros_exports_and_effects_are_used() {
    let project = Project::new(&[
        ("quiet.sls", QUIET),
        ("loud.sls", "(library (loud) (export two) (import (rnrs)) (define two 2) (display two))"),
        ("part.scm", "(define-syntax third (syntax-rules () ((_ x) (caddr x))))"),
        (
            "main.scm",
            "(define-library (main) (export one shout third)
               (import (scheme base) (scheme char) (scheme cxr) (quiet) (loud))
               (begin (include \"part.scm\")
                      (define-syntax shout (syntax-rules () ((_ x) (string-upcase x))))))",
        ),
    ]);
    assert_eq!(warnings_in(&project), "");
}

#[test]
fn only_the_users_own_libraries_are_warned_of() {
    let sloppy = "(library (sloppy) (export f) (import (rnrs))\n(define (f) (car)))";
    let project = Project::new(&[("main.scm", "(import (rnrs) (sloppy)) (f)")]);
    let elsewhere = Project::new(&[("sloppy.sls", sloppy)]);
    let mut command = project.command("check main.scm -L");
    let report = crate::project::Outcome::of(command.arg(elsewhere.path(""))).errors(0);
    assert_eq!(report, "     Checked main.scm\n");

    project.write("lib/sloppy.sls", sloppy);
    for line in ["check -L lib main.scm", "check lib"] {
        let report = outline(&project.run(line).errors(0));
        assert_eq!(report, "lib/sloppy.sls:2:13 warning: this call of `car` must fail\n");
    }
}
