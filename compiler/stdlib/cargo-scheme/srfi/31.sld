;;; SRFI 31: expressions that refer to their own value.

(define-library (cargo-scheme srfi 31)
  (export rec)
  (import (cargo-scheme primitives))
  (begin
    (define-syntax rec
      (syntax-rules ()
        ((_ (name . formals) first rest ...) (rec name (lambda formals first rest ...)))
        ((_ name expression) (letrec ((name expression)) name))))))
