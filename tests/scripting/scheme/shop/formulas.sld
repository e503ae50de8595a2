;;; Compiled code that evaluates.

(define-library (shop formulas)
  (export compute)
  (import (scheme base) (scheme eval))
  (begin
    (define (compute formula)
      (guard (problem ((error-object? problem) 'refused))
        (eval formula (environment '(scheme base) '(shop rules)))))))
