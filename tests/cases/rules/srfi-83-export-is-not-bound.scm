;;; The first name of a renamed export is the library's own.

(library "main" "scheme://r6rs"
  (export (rename (outer inner)))
  (define inner 1))
