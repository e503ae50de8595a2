(define-library (outsider)
  (export triple first-stamp or-else)
  (import (scheme base) (counter))
  (begin
    (define (triple n) (* 3 n))
    (define first-stamp (next-stamp))
    (define-syntax or-else
      (syntax-rules () ((_ e fallback) (guard (problem (else fallback)) e))))))
