;;; SRFI 39: parameters. Those of R7RS serve, since here they can also be assigned.

(define-library (cargo-scheme srfi 39)
  (export make-parameter parameterize)
  (import (scheme base)))
