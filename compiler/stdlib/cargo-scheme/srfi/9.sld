;;; SRFI 9: records, which R7RS took over.

(define-library (cargo-scheme srfi 9)
  (export define-record-type)
  (import (scheme base)))
