;; With no limit set, a recursion without end is stopped at a depth of its own, far beyond real use.
(import (scheme base) (scheme write))

(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))

(write (depth 10000000))
(newline)
(write (guard (problem ((error-object? problem) (error-object-message problem))) (depth -1)))
(newline)
