(import (scheme base) (srfi 227) (srfi 227 definition) (check))

(define (refused? thunk) (guard (problem (#t #t)) (thunk) #f))

(define span (opt-lambda (start (end 10) (step (note 1))) (list start end step)))
(expect (span 0) (0 10 1))
(expect (span 0 #f) (0 #f 1))
(expect (effects (span 0 5)) (1))
(expect (effects (span 0 5 2)) ())
(expect (refused? (lambda () (span))) #t)
(expect (refused? (lambda () (span 1 2 3 4))) #t)

;; Only a starred form lets a default see the parameters before it, and none sees those after it.
(define width 'outer)
(define others 'outer)
(expect ((opt-lambda (width (height width)) height) 3) outer)
(expect ((opt*-lambda (width (height width) (area (* width height))) area) 3) 9)
(expect ((opt*-lambda ((height width) (width 1)) height)) outer)
(expect ((opt*-lambda ((height others) . others) (list height others))) (outer ()))

(expect ((opt-lambda () (define one 1) one)) 1)
(expect ((opt-lambda all all) 1 2) (1 2))
(expect (let-optionals '(1 2 3 4) (a (b 0) . more) (list a b more)) (1 2 (3 4)))
(expect (let-optionals* '(4) (a (b (- a))) (values a b)) 4 -4)

(define-optionals (total items (sum 0))
  (if (null? items) sum (total (cdr items) (+ sum (car items)))))
(define-optionals* (rectangle width (height width)) (cons width height))
(expect (total '(1 2 3)) 6)
(expect (rectangle 2) (2 . 2))
(report)
