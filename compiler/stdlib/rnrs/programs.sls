(library (rnrs programs (6))
  (export command-line exit)
  (import (cargo-scheme primitives)
          (cargo-scheme control)))
