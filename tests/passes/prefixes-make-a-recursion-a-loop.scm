;; A recursion that only conses onto its result is a loop.
(import (scheme base) (scheme write))
(define (copy items) (if (null? items) '() (cons (car items) (copy (cdr items)))))
(write copy)
