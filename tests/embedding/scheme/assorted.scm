;;; Libraries whose names do not lead to this file.

(define-library (assorted outer)
  (export quadruple)
  (import (scheme base) (assorted inner))
  (begin
    (define (quadruple n) (double (double n)))))

(library (assorted inner)
  (export double)
  (import (rnrs))
  (define (double n) (* 2 n)))
