;;; SRFI 145: assumptions. They are always checked.

(define-library (cargo-scheme srfi 145)
  (export assume)
  (import (cargo-scheme primitives))
  (begin
    (define-syntax assume
      (syntax-rules ()
        ((_ claim message ...)
         (or claim (assertion-violation 'assume "this does not hold" 'claim message ...)))))))
