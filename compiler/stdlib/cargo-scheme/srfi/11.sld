;;; SRFI 11: binding multiple values, which both standards took over.

(define-library (cargo-scheme srfi 11)
  (export let-values let*-values)
  (import (scheme base)))
