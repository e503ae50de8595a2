;;; A library's variables do not exist while it is expanded.

(library "main" "scheme://r6rs"
  (define limit 3)
  (define-syntax most (lambda (form) limit)))
