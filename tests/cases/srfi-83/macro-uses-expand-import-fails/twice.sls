(library "twice" "scheme://r6rs"
  (import (for "numbers" expand))
  (export twice)
  (define-syntax twice (syntax-rules () ((_ e) (double e)))))
