(define-library (scheme case-lambda)
  (export case-lambda)
  (import (cargo-scheme primitives)))
