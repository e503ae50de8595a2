;; Only a large function is kept from being inlined.
(import (scheme base) (scheme write))
(define (small x) (car x))
(define (large a b c d e)
  (vector (cadr a) (cadr b) (cadr c) (cadr d) (cadr e) (cddr a) (cddr b) (cddr c) (cddr d) (cddr e)))
(write (list small large))
