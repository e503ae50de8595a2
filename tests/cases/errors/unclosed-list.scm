; A missing parenthesis is reported at the one that it would close.
(import (scheme base))
(define (f x)
  (+ x 1)
