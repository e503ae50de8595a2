(library (rnrs mutable-strings (6))
  (export string-fill! string-set!)
  (import (cargo-scheme primitives)))
