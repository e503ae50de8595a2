;; A procedure sees an import before the definition that hides it has run, and the definition after.
(import (check))

(define (first-of items) (car items))
(define (negated numbers) (map - numbers))
(define late (lambda () (reverse '(1 2))))

(expect (first-of '(1 2)) 1)
(expect (negated '(1 2)) (-1 -2))
(expect (late) (2 1))

(define car cdr)
(define (map procedure items) 'mine)
(define reverse
  (let ((own (late)))
    (lambda (items) (cons 'mine own))))

(expect (first-of '(1 2)) (2))
(expect (negated '(1 2)) mine)
(expect (late) (mine 2 1))

;; A name that hides nothing still has no value before its definition.
(define (early) fresh)
(expect (guard (problem (#t 'undefined)) (early)) undefined)
(define fresh 1)
(expect (early) 1)

(report)
