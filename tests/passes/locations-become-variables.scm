;; `sum` is a parameter of the loop. `count` is live across a call, and so keeps its location.
(import (scheme base) (scheme write))
(define (tally v f)
  (let ((sum 0) (count 0))
    (do ((i 0 (+ i 1))) ((= i (vector-length v)))
      (when (vector-ref v i) (set! sum (+ sum i)) (set! count (+ count 1))))
    (f sum)
    count))
(write tally)
