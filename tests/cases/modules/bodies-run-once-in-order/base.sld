(define-library (base)
  (export level raise-level!)
  (import (scheme base))
  (begin
    (define level 0)
    (define (raise-level!) (set! level (+ level 1)))
    (write-string "base\n")))
