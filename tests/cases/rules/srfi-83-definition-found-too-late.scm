;;; A form that was taken for an expression cannot turn out to be a definition.

(library "main" "scheme://r6rs"
  (stub later)
  (define-syntax stub (syntax-rules () ((_ name) (define-syntax name (syntax-rules ()))))))
