;;; SRFI 0: `cond-expand`, which R7RS took over.

(define-library (cargo-scheme srfi 0)
  (export cond-expand)
  (import (scheme base)))
