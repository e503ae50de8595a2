(define-library (scheme repl)
  (export interaction-environment)
  (import (cargo-scheme interaction)))
