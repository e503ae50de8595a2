;;; No macro may produce an export.

(library "main" "scheme://r6rs"
  (define-syntax publish (syntax-rules () ((_ name) (export name))))
  (define size 1)
  (publish size))
