;;; SRFI 227: the name that R6RS programs have for `(srfi 227 definition)`.

(define-library (cargo-scheme srfi 227 definitions)
  (export define-optionals define-optionals*)
  (import (srfi 227 definition)))
