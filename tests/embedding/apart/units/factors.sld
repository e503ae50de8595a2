(define-library (units factors)
  (export inches-a-foot)
  (import (scheme base))
  (begin
    (define inches-a-foot 12)))
