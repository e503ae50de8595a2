;;; SRFI 23: `error`, which R7RS took over.

(define-library (cargo-scheme srfi 23)
  (export error)
  (import (scheme base)))
