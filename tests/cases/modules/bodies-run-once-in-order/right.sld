(define-library (right)
  (import (scheme base) (left) (base))
  (begin (raise-level!) (write-string "right\n")))
