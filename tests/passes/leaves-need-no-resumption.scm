;; A call of a procedure that can only return or fail is a plain step.
(import (scheme base) (scheme write))
(define (second-of-third x) (list (car (cdr (car (cdr (cdr x))))) x))
(define (both x y) (cons (second-of-third x) (second-of-third y)))
(write both)
