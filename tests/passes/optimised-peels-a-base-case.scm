;; A tree recursion tests for its base case before each call.
(import (scheme base) (scheme write))
(define (size tree) (if (null? tree) 0 (+ (size (car tree)) (size (cdr tree)))))
(write size)
