(define-library (unit-square)
  (export side)
  (import (scheme base) (shapes))
  (begin (define side (area (make-square 1)))))
