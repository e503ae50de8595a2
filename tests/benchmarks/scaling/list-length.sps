#!r6rs
;;; Takes a list of the given length through the standard procedures.

(import (rnrs) (workload common))

(define numbers (tabulate (argument 1) values))
(define copy (fold-right cons '() (map - (reverse (map - (reverse numbers))))))

(assert (equal? numbers copy))
(write (length (filter even? (append numbers (map (lambda (n) (+ n 1)) copy)))))
(newline)
