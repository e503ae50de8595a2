(library (rnrs lists (6))
  (export assoc assp assq assv cons* exists filter find fold-left fold-right for-all member memp
          memq memv partition remove remp remq remv)
  (import (cargo-scheme primitives)
          (cargo-scheme r6rs folds)
          (cargo-scheme lists)))
