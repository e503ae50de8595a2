;;; One definition for several procedures, such as `set-delete` and `bag-delete!`.

(define-library (cargo-scheme srfi-146 variants)
  (export define-variants define-each chained?)
  (import (scheme base) (scheme case-lambda))
  (begin
    ;; Defines each name by the clauses of a `case-lambda`. These see `who` bound to that name, and
    ;; then the bindings that follow it.
    (define-syntax define-variants
      (syntax-rules ()
        ((_ ((name binding ...) ...) who . clauses)
         (begin (define-variant name ((who 'name) binding ...) . clauses) ...))))

    (define-syntax define-variant
      (syntax-rules ()
        ((_ name bindings (formals body ...) ...)
         (define name (case-lambda (formals (let* bindings body ...)) ...)))))

    (define-syntax define-each
      (syntax-rules ()
        ((_ (name ...) who . clauses) (define-variants ((name) ...) who . clauses))))

    ;; Whether each of one or more items is `related?` to the next.
    (define (chained? related? items)
      (or (null? (cdr items))
          (and (related? (car items) (cadr items)) (chained? related? (cdr items)))))))
