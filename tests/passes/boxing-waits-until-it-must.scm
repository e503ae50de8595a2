;; A flonum stays a float around the loop, and is boxed only to leave it.
(import (scheme base) (scheme write))
(define (halve x) (do ((x (* x 1.0) (* x 0.5))) ((< x 1.0) x)))
(write halve)
