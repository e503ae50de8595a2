(library (rnrs sorting (6))
  (export list-sort vector-sort vector-sort!)
  (import (cargo-scheme sorting)))
