#!r6rs
;;; Grows a tree with the given number of leaves, all of which stay alive.

(import (rnrs) (workload common))

(define (grow leaves)
  (if (= leaves 1)
      (vector leaves)
      (cons (grow (div leaves 2)) (grow (- leaves (div leaves 2))))))

(define (count tree)
  (if (pair? tree) (+ (count (car tree)) (count (cdr tree))) (vector-ref tree 0)))

(write (count (grow (argument 1))))
(newline)
