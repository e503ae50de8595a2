(define-library (scheme process-context)
  (export command-line emergency-exit exit get-environment-variable get-environment-variables)
  (import (cargo-scheme primitives)
          (cargo-scheme control)))
