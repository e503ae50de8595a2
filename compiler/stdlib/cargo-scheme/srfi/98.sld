;;; SRFI 98: environment variables.

(define-library (cargo-scheme srfi 98)
  (export get-environment-variable get-environment-variables)
  (import (cargo-scheme primitives)))
