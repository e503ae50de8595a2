;;; A library with a sound import after one that panics.

(define-library (calls stranded)
  (export carry-on)
  (import (scheme base) (calls panicking) (only (calls data) raise-limit!))
  (begin
    (define (carry-on) (raise-limit!) (never))))
