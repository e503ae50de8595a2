;; The way out of a recursion has no poll.
(import (scheme base) (scheme write))
(define (count items) (if (null? items) 0 (+ 1 (count (cdr items)))))
(write count)
