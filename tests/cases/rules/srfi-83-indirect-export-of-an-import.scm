;;; The other names of an indirect spec are defined in this library.

(library "main" "scheme://r6rs"
  (import (only (scheme base) square))
  (define-syntax nine (syntax-rules () ((_) (square 3))))
  (indirect-export (nine square)))
