;;; SRFI 227: definitions of procedures with optional arguments.

(define-library (cargo-scheme srfi 227 definition)
  (export define-optionals define-optionals*)
  (import (cargo-scheme primitives) (only (srfi 227) opt-lambda opt*-lambda))
  (begin
    (define-syntax define-optionals
      (syntax-rules ()
        ((_ (name . formals) first more ...) (define name (opt-lambda formals first more ...)))))

    (define-syntax define-optionals*
      (syntax-rules ()
        ((_ (name . formals) first more ...) (define name (opt*-lambda formals first more ...)))))))
