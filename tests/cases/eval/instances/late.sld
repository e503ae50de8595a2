(define-library (late)
  (export doubled)
  (import (scheme base) (shapes) (unit-square))
  (begin (define doubled (* 2 side (area (make-square 1))))))
