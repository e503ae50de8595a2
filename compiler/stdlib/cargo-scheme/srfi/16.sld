;;; SRFI 16: `case-lambda`, which both standards took over.

(define-library (cargo-scheme srfi 16)
  (export case-lambda)
  (import (scheme case-lambda)))
