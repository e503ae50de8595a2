(define-library (scheme eval)
  (export environment eval)
  (import (cargo-scheme evaluation)))
