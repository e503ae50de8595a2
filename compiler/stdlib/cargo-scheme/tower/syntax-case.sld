;;; The tower's module `syntax-case`.

(define-library (cargo-scheme tower syntax-case)
  (export syntax-case syntax-rules with-syntax)
  (import (cargo-scheme primitives)))
