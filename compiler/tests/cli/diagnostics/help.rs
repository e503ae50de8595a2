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
    assert_snapshot!(with_shapes("(import (scheme base))\n(display (girth 1))\n(fold + 0 '())"), @"");
    assert_snapshot!(errors("(import (rnrs))\n(set-car! (list 1) 2)"), @"");
}

#[test]
fn misspelt_libraries_and_exports_get_suggestions() {
    let text = "(import (scheme bsae)\n  (geometry shape)\n  (only (geometry shapes) arae))";
    assert_snapshot!(with_shapes(text), @"");
}

#[test]
fn a_missing_include_lists_the_directories() {
    let project = program("(import (scheme base))\n(include \"parts.scm\")");
    assert_snapshot!(project.run("check -L lib -L more main.scm").errors(1), @"");
}

#[test]
fn characters_from_a_document_are_named() {
    assert_snapshot!(errors("(import (scheme base))\n(list “hello” string–length)"), @"");
}

#[test]
fn a_second_definition_points_at_the_first() {
    assert_snapshot!(errors("(import (rnrs))\n(define size 1)\n(define size 2)"), @"");
}

#[test]
fn indentation_shows_where_a_parenthesis_belongs() {
    assert_snapshot!(errors("(define (f x)\n  (if (null? x)\n      0\n      (g x))\n\n(define (g x) x)\n"), @"");
    assert_snapshot!(errors("(define (f x)\n  (let ((a (car x)\n        (b 2))\n    (+ a b)))\n"), @"");
    // The body of a library is often not indented.
    assert_snapshot!(errors("(library (a) (export) (import (rnrs))\n(define (f)\n  (g)\n(define (g) 1))\n"), @"");
    assert_snapshot!(errors("(library (a) (export) (import (rnrs))\n(define a 1)\n(define b 2)\n"), @"");
}

#[test]
fn other_unpaired_delimiters_get_hints_too() {
    assert_snapshot!(errors("(define (f x)\n  (display x))\n  (newline))\n"), @"");
    assert_snapshot!(errors("(let ([a 1)\n  a)"), @"");
    assert_snapshot!(errors("(display \"one)\n(display \"two\")\n"), @"");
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
    assert_snapshot!(project.run("check main.scm").errors(1), @"");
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
(getters size)"), @"");
}

#[test]
fn a_macro_that_only_passes_an_operand_on_is_not_blamed() {
    assert_snapshot!(errors("(import (scheme base))
(define-syntax twice (syntax-rules () ((_ e) (let () (both e e)))))
(define-syntax both (syntax-rules () ((_ a b) (begin a b))))
(guard (problem (#t 0))
  (twice (lambda)))"), @"");
}
