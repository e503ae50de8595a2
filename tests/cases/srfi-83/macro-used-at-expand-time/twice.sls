(library "twice" "scheme://r6rs"
  (import "numbers")
  (export twice)
  (define-syntax twice (syntax-rules () ((_ e) (double e)))))
