;; Reads that are used at once need no variable.
(import (scheme base) (scheme write))
(define (swap pair) (and (pair? pair) (cons (cdr pair) (car pair))))
(write swap)
