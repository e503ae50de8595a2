(define-library (stack)
  (export top)
  (import (scheme base))
  (begin
    (define (top stack)
      (car stack))))
