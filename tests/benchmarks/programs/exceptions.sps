#!r6rs
;;; Validates orders inside transactions, which roll back when a step raises.

(import (rnrs) (workload common))

(define-condition-type &shortage &error make-shortage shortage? (missing shortage-missing))

(define open-transactions 0)

(define (in-transaction thunk)
  (dynamic-wind (lambda () (set! open-transactions (+ open-transactions 1)))
                thunk
                (lambda () (set! open-transactions (- open-transactions 1)))))

(define (price-of quantity)
  (cond ((= quantity 0) (raise 'empty))
        ((= quantity 13) (error 'price-of "unlucky quantity" quantity))
        ((> quantity 44)
         (raise (condition (make-shortage (- quantity 44)) (make-message-condition "too many"))))
        ((> quantity 35) (* quantity (raise-continuable 'discount)))
        (else (* quantity 10))))

;; Shortages and errors pass through this guard to the one outside it.
(define (price-line quantity)
  (guard (problem ((eq? problem 'empty) 0))
    (with-exception-handler
     (lambda (problem) (if (eq? problem 'discount) 9 (raise problem)))
     (lambda () (price-of quantity)))))

(define (price-order quantities)
  (guard (problem ((shortage? problem) (- (shortage-missing problem)))
                  ((error? problem) (- (car (condition-irritants problem)))))
    (in-transaction
     (lambda ()
       (fold-left (lambda (total quantity) (+ total (price-line quantity))) 0 quantities)))))

(define orders
  (let ((random (make-random 10)))
    (tabulate 30000 (lambda (i) (tabulate 4 (lambda (line) (random 50)))))))

(run-rounds
 (lambda ()
   (let ((sum (fold-left (lambda (sum order) (mix sum (price-order order))) 0 orders)))
     (list sum open-transactions))))
