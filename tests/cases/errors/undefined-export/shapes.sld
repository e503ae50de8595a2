(define-library (shapes)
  (export area perimeter)
  (import (scheme base))
  (begin (define (area side) (* side side))))
