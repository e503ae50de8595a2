(library (rnrs eval (6))
  (export environment eval)
  (import (cargo-scheme evaluation)))
