;; A loop of arithmetic gets a cut at its head, and a lone sum gets none.
(import (scheme base) (scheme write))
(define (triangle n) (do ((i 0 (+ i 1)) (sum 0 (+ sum i))) ((> i n) sum)))
(define (after v) (+ (vector-length v) 1))
(write (list triangle after))
