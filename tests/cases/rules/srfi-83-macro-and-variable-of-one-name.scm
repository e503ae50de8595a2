;;; A name is defined once, as whatever.

(library "main" "scheme://r6rs"
  (define limit 1)
  (define-syntax limit (syntax-rules ())))
