(define-library (scheme read)
  (export read)
  (import (cargo-scheme primitives)))
