(library (rnrs exceptions (6))
  (export => else guard raise raise-continuable with-exception-handler)
  (import (cargo-scheme primitives)
          (cargo-scheme control)))
