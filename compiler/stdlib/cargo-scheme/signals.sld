;;; Handling the signals that would end a program.

(define-library (cargo-scheme signals)
  (export set-signal-handler!)
  (import (only (cargo-scheme primitives) set-signal-handler!)))
