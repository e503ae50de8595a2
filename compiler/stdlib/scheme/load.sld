(define-library (scheme load)
  (export load)
  (import (cargo-scheme interaction)))
