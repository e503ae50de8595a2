(define-library (left)
  (export (rename level height))
  (import (scheme base) (base))
  (begin (raise-level!) (write-string "left\n")))
