;; Both procedures are resumed by one function.
(import (scheme base) (scheme write))
(define (left f x) (cons x (f)))
(define (right g y) (cons y (g)))
(write (list left right))
