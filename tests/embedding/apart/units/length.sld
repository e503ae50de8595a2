(define-library (units length)
  (export feet->inches)
  (import (scheme base) (units factors))
  (begin
    (define (feet->inches feet) (* feet inches-a-foot))))
