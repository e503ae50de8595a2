;;; The first name of an indirect spec is a macro of this library.

(library "main" "scheme://r6rs"
  (import (only (scheme base) when))
  (define limit 3)
  (indirect-export (when limit)))
