;;; A library that fails as it starts.

(define-library (calls broken)
  (export late)
  (import (scheme base))
  (begin
    (error "this library cannot start")
    (define late (list 'never))))
