(define-library (motor)
  (export speed)
  (import (scheme base))
  (begin (define speed 1)))
