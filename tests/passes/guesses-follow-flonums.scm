;; A constant's sort reaches the parameter that it is passed to.
(import (scheme base) (scheme write))
(define (scale x n) (if (= n 0) x (scale (* x x) (- n 1))))
(write (scale 1.5 3))
