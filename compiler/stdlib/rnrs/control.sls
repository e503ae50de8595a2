(library (rnrs control (6))
  (export case-lambda do unless when)
  (import (cargo-scheme primitives)))
