;;; What a template names is used at run time.

(library "main" "scheme://r6rs"
  (import (for (only (scheme base) square) expand))
  (define-syntax nine (lambda (form) (syntax (square 3))))
  (nine))
