;; The top level is never direct, but its loops are.
(import (scheme base) (scheme write))
(define (twice x) (write x) (write x))
(do ((i 0 (+ i 1))) ((= i 3)) (write twice))
