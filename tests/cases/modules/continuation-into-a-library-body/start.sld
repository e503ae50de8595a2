(define-library (start)
  (export restart turn)
  (import (scheme base))
  (begin
    (define restart #f)
    (define turn (call/cc (lambda (k) (set! restart k) 1)))))
