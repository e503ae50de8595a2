;;; SRFI 8: binding multiple values.

(define-library (cargo-scheme srfi 8)
  (export receive)
  (import (cargo-scheme primitives))
  (begin
    (define-syntax receive
      (syntax-rules ()
        ((_ formals expression first rest ...)
         (let-values ((formals expression)) first rest ...))))))
