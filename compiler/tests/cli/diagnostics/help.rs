//! One error at a time: its labels, its help, and the macros that it came through.

use insta::assert_snapshot;

use super::{errors, program};
use crate::project::Project;

const SHAPES: &str = "(define-library (geometry shapes)
  (export area (rename perimeter girth))
  (import (scheme base))
  (begin (define (area r) (* 3 r r)) (define (perimeter r) (* 6 r))))";

fn with_shapes(text: &str) -> String {
    let project = Project::new(&[("main.scm", text), ("geometry/shapes.sld", SHAPES)]);
    project.run("check main.scm").errors(1)
}

#[test]
fn an_unbound_name_is_traced_to_the_libraries_that_export_it() {
    assert_snapshot!(with_shapes("(import (scheme base))\n(display (girth 1))\n(fold + 0 '())"), @r"
    error: `display` is not bound
     --> main.scm:2:2
      |
    2 | (display (girth 1))
      |  ^^^^^^^ not defined or imported
      |
      = help: `(scheme write)` exports `display`: import it

    error: `girth` is not bound
     --> main.scm:2:11
      |
    2 | (display (girth 1))
      |           ^^^^^ not defined or imported
      |
      = help: `(geometry shapes)` exports `girth`: import it

    error: `fold` is not bound
     --> main.scm:3:2
      |
    3 | (fold + 0 '())
      |  ^^^^ not defined or imported
      |
      = help: `(srfi 1)` exports `fold`: import it

    error: aborting due to 3 previous errors
    ");
    assert_snapshot!(errors("(import (rnrs))\n(set-car! (list 1) 2)"), @r"
    error: `set-car!` is not bound
     --> main.scm:2:2
      |
    2 | (set-car! (list 1) 2)
      |  ^^^^^^^^ not defined or imported
      |
      = help: `(rnrs mutable-pairs)` exports `set-car!`: import it
    ");
}

#[test]
fn a_name_that_a_library_keeps_to_itself_is_traced_to_it() {
    let library =
        "(define-library (counter) (export) (import (scheme base)) (begin (define total 0)))";
    let project = Project::new(&[
        ("main.scm", "(import (scheme base) (counter))\ntotal"),
        ("counter.sld", library),
    ]);
    assert_snapshot!(project.run("check main.scm").errors(1), @r"
    error: `total` is not bound
     --> main.scm:2:1
      |
    2 | total
      | ^^^^^ not defined or imported
      |
      = help: `(counter)` defines `total`, but does not export it
    ");
}

#[test]
fn a_missing_srfi_comes_with_those_that_are_built_in() {
    let report = errors("(import (scheme base) (srfi 21))");
    let (_, list) = report.split_once("these SRFIs are built in: ").unwrap();
    let numbers: Vec<_> = list.lines().next().unwrap().split(' ').collect();
    assert!(
        numbers.contains(&"1") && numbers.contains(&"133") && !numbers.contains(&"21"),
        "{report}"
    );
}

#[test]
fn misspelt_libraries_and_exports_get_suggestions() {
    let text = "(import (scheme bsae)\n  (geometry shape)\n  (only (geometry shapes) arae))";
    assert_snapshot!(with_shapes(text), @r"
    error: cannot find the library `(scheme bsae)`
     --> main.scm:1:9
      |
    1 | (import (scheme bsae)
      |         ^^^^^^^^^^^^^
      |
      = help: did you mean `(scheme base)`?
      = help: looked for `scheme/bsae.sld` (or .sls, .ss, .scm) in `.`
      = help: `-L DIR` adds a library directory

    error: cannot find the library `(geometry shape)`
     --> main.scm:2:3
      |
    2 |   (geometry shape)
      |   ^^^^^^^^^^^^^^^^
      |
      = help: did you mean `(geometry shapes)`?
      = help: looked for `geometry/shape.sld` (or .sls, .ss, .scm) in `.`
      = help: `-L DIR` adds a library directory

    error: `(geometry shapes)` does not export `arae`
     --> main.scm:3:27
      |
    3 |   (only (geometry shapes) arae))
      |                           ^^^^ not in this import set
      |
      = help: did you mean `area`?

    error: aborting due to 3 previous errors
    ");
}

#[test]
fn a_missing_include_lists_the_directories() {
    let project = program("(import (scheme base))\n(include \"parts.scm\")");
    assert_snapshot!(project.run("check -L lib -L more main.scm").errors(1), @r#"
    error: cannot find `parts.scm` to include
     --> main.scm:2:10
      |
    2 | (include "parts.scm")
      |          ^^^^^^^^^^^
      |
      = help: looked in `.`, `lib`, `more`
    "#);
}

#[test]
fn characters_from_a_document_are_named() {
    assert_snapshot!(errors("(import (scheme base))\n(list “hello” string–length)"), @r#"
    error: `“hello”` is not bound
     --> main.scm:2:7
      |
    2 | (list “hello” string–length)
      |       ^^^^^^^ not defined or imported
      |
      = help: U+201C looks like `"`, but is part of the name

    error: `string–length` is not bound
     --> main.scm:2:15
      |
    2 | (list “hello” string–length)
      |               ^^^^^^^^^^^^^ not defined or imported
      |
      = help: U+2013 looks like `-`, but is another character

    error: aborting due to 2 previous errors
    "#);
}

#[test]
fn a_second_definition_points_at_the_first() {
    assert_snapshot!(errors("(import (rnrs))\n(define size 1)\n(define size 2)"), @r"
    error: `size` is defined or imported twice
     --> main.scm:3:9
      |
    2 | (define size 1)
      |         ---- first here
    3 | (define size 2)
      |         ^^^^
    ");
}

#[test]
fn indentation_shows_where_a_parenthesis_belongs() {
    assert_snapshot!(errors("(define (f x)\n  (if (null? x)\n      0\n      (g x))\n\n(define (g x) x)\n"), @r"
    error: this list is never closed
     --> main.scm:1:1
      |
    1 | (define (f x)
      | ^
    ...
    4 |       (g x))
      |            - a `)` probably belongs after this
    ");
    assert_snapshot!(errors("(define (f x)\n  (let ((a (car x)\n        (b 2))\n    (+ a b)))\n"), @r"
    error: this list is never closed
     --> main.scm:1:1
      |
    1 | (define (f x)
      | ^
    2 |   (let ((a (car x)
      |                  - a `)` probably belongs after this
    ");
    // The body of a library is often not indented.
    assert_snapshot!(errors("(library (a) (export) (import (rnrs))\n(define (f)\n  (g)\n(define (g) 1))\n"), @r"
    error: this list is never closed
     --> main.scm:1:1
      |
    1 | (library (a) (export) (import (rnrs))
      | ^
    2 | (define (f)
    3 |   (g)
      |     - a `)` probably belongs after this
    ");
    assert_snapshot!(errors("(library (a) (export) (import (rnrs))\n(define a 1)\n(define b 2)\n"), @r"
    error: this list is never closed
     --> main.scm:1:1
      |
    1 | (library (a) (export) (import (rnrs))
      | ^
    2 | (define a 1)
    3 | (define b 2)
      |            - a `)` probably belongs after this
    ");
}

#[test]
fn other_unpaired_delimiters_get_hints_too() {
    assert_snapshot!(errors("(define (f x)\n  (display x))\n  (newline))\n"), @r"
    error: this `)` closes nothing
     --> main.scm:3:12
      |
    2 |   (display x))
      |              - the form ends here, but the indentation says that it goes on
    3 |   (newline))
      |            ^
    ");
    assert_snapshot!(errors("(let ([a 1)\n  a)"), @r"
    error: expected `]`, but found `)`
     --> main.scm:1:11
      |
    1 | (let ([a 1)
      |       -   ^
      |       |
      |       this needs a `]`
    ");
    assert_snapshot!(errors("(display \"one)\n(display \"two\")\n"), @r#"
    error: this string is never closed
     --> main.scm:2:14
      |
    1 | (display "one)
      |          - this string goes past its line: is its closing `"` missing?
    2 | (display "two")
      |              ^
    "#);
}

#[test]
fn an_error_in_a_macros_output_shows_the_chain_of_uses() {
    let library = "(define-library (logging)
  (export log-all)
  (import (scheme base))
  (begin
    (define-syntax log-one
      (syntax-rules ()
        ((_ x) (begin (emit x) x))))
    (define-syntax log-all
      (syntax-rules ()
        ((_ x ...) (list (log-one x) ...))))))";
    let main = "(import (scheme base) (logging))\n(define (f)\n  (log-all 1 2))";
    let project = Project::new(&[("main.scm", main), ("logging.sld", library)]);
    assert_snapshot!(project.run("check main.scm").errors(1), @r"
    error: `emit` is not bound
      --> logging.sld:7:24
       |
     7 |         ((_ x) (begin (emit x) x))))
       |                        ^^^^ not defined or imported
    ...
    10 |         ((_ x ...) (list (log-one x) ...))))))
       |                          ----------- in this use of `log-one`
       |
      ::: main.scm:3:3
       |
     3 |   (log-all 1 2))
       |   ------------- in this use of `log-all`
       |
       = note: this is in the output of the macros `log-all` → `log-one`
    ");
}

#[test]
fn procedural_macros_and_definitions_have_chains_too() {
    assert_snapshot!(errors("(import (rnrs))
(define-syntax getter
  (lambda (form)
    (syntax-case form ()
      ((_ name) #'(define (name) (if))))))
(define-syntax getters
  (syntax-rules ()
    ((_ name) (getter name))))
(getters size)"), @r"
    error: this `if` is malformed
     --> main.scm:5:34
      |
    5 |       ((_ name) #'(define (name) (if))))))
      |                                  ^^^^
    ...
    8 |     ((_ name) (getter name))))
      |                ------ in this use of `getter`
    9 | (getters size)
      | -------------- in this use of `getters`
      |
      = note: this is in the output of the macros `getters` → `getter`
      = help: expected `(if test consequent [alternative])`
    ");
}

#[test]
fn a_macro_that_only_passes_an_operand_on_is_not_blamed() {
    assert_snapshot!(errors("(import (scheme base))
(define-syntax twice (syntax-rules () ((_ e) (let () (both e e)))))
(define-syntax both (syntax-rules () ((_ a b) (begin a b))))
(guard (problem (#t 0))
  (twice (lambda)))"), @r"
    error: this `lambda` is malformed
     --> main.scm:5:10
      |
    5 |   (twice (lambda)))
      |          ^^^^^^^^
      |
      = help: expected `(lambda formals body …)`
    ");
}
