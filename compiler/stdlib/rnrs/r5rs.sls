(library (rnrs r5rs (6))
  (export delay force modulo quotient remainder
          (rename (inexact exact->inexact)
                  (exact inexact->exact)))
  (import (cargo-scheme primitives)
          (cargo-scheme promises)))
