(load "inner.ss")
(define (rate) 10)
(define only-shipped 'here)
