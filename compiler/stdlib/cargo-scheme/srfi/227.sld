;;; SRFI 227: optional arguments. Each count of arguments gets a clause of a `case-lambda`, so only a
;;; rest parameter makes a list.

(define-library (cargo-scheme srfi 227)
  (export opt-lambda opt*-lambda let-optionals let-optionals*)
  (import (cargo-scheme primitives) (only (scheme base) apply))
  (begin
    ;; What a clause passes for an argument that the call has left out.
    (define absent (list 'absent))

    (define-syntax opt-lambda
      (syntax-rules ()
        ((_ formals first more ...) (sort-formals let formals () () (first more ...)))))

    (define-syntax opt*-lambda
      (syntax-rules ()
        ((_ formals first more ...) (sort-formals let* formals () () (first more ...)))))

    (define-syntax let-optionals
      (syntax-rules ()
        ((_ arguments formals first more ...)
         (apply (opt-lambda formals first more ...) arguments))))

    (define-syntax let-optionals*
      (syntax-rules ()
        ((_ arguments formals first more ...)
         (apply (opt*-lambda formals first more ...) arguments))))

    ;; Each argument arrives in a temporary, so that `bind` alone decides what a default sees.
    (define-syntax sort-formals
      (syntax-rules ()
        ((_ bind ((variable default) . more) required (optional ...) body)
         (sort-formals bind more required (optional ... (variable argument default)) body))
        ((_ bind (variable . more) (required ...) () body)
         (sort-formals bind more (required ... (variable argument)) () body))
        ((_ bind (variable . more) required optional body)
         (syntax-error "a parameter needs a default after one that has one:" variable))
        ((_ bind () required optional body) (procedure bind required optional () () body))
        ((_ bind rest required optional body)
         (procedure bind required optional others ((rest others '())) body))))

    ;; `tail` ends the formals of the last clause. There is one `rest`, or none.
    (define-syntax procedure
      (syntax-rules ()
        ((_ bind ((required given) ...) ((optional maybe default) ...)
            tail ((rest others none) ...) (body ...))
         (let ((complete (lambda (given ... maybe ... others ...)
                           (bind ((required given) ...
                                  (optional (if (eq? maybe absent) default maybe)) ...
                                  (rest others) ...)
                             body ...))))
           (clauses complete (given ...) ((maybe absent) ...) tail ((others none) ...))))))

    (define-syntax clauses
      (syntax-rules ()
        ((_ complete (given ...) () tail ((others none) ...) clause ...)
         (case-lambda clause ... ((given ... . tail) (complete given ... others ...))))
        ((_ complete (given ...) ((next gap) (later later-gap) ...) tail ((others none) ...)
            clause ...)
         (clauses complete (given ... next) ((later later-gap) ...) tail ((others none) ...)
           clause ...
           ((given ...) (complete given ... gap later-gap ... none ...))))))))
