;;; SRFI 34: exception handling, which both standards took over.

(define-library (cargo-scheme srfi 34)
  (export with-exception-handler guard raise)
  (import (scheme base)))
