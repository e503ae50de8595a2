(library (rnrs r5rs (6))
  (export delay force modulo null-environment quotient remainder scheme-report-environment
          (rename (inexact exact->inexact)
                  (exact inexact->exact)))
  (import (cargo-scheme primitives)
          (cargo-scheme evaluation)
          (cargo-scheme promises)))
