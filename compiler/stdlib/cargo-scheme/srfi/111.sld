;;; SRFI 111: boxes. They are those of Chez Scheme and MzScheme.

(define-library (cargo-scheme srfi 111)
  (export box box? unbox set-box!)
  (import (only (cargo-scheme primitives) box box? unbox set-box!)))
