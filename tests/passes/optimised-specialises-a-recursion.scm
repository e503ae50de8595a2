;; A recursive procedure is copied for the procedure that it hands down.
(import (scheme base) (scheme write))
(define (fold f seed items) (if (null? items) seed (fold f (f (car items) seed) (cdr items))))
(define (sum items) (fold + 0 items))
(write sum)
