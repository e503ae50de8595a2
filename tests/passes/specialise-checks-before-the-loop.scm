;; The counter, the sum and the vector are checked once.
(import (scheme base) (scheme write))
(define (total v)
  (do ((i 0 (+ i 1)) (sum 0.0 (+ sum (vector-ref v i)))) ((= i (vector-length v)) sum)))
(write total)
