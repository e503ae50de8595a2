(library "layers" "scheme://r6rs"
  (export outer)
  (define-syntax inner (syntax-rules () ((_) 0)))
  (define-syntax outer (syntax-rules () ((_) (list (inner))))))
