;;; SRFI 28: format strings. Chez Scheme's `format` has its four directives, and more.

(define-library (cargo-scheme srfi 28)
  (export format)
  (import (only (cargo-scheme format) format)))
