#!r6rs
;;; A store of about 70 MB that stays alive while its entries are replaced.

(import (rnrs) (workload common))

(define-record-type customer (fields id name scores (mutable orders)))

(define size 250000)

(define (new-orders id)
  (tabulate 4 (lambda (i) (cons i (+ id i)))))

(define (new-customer id)
  (make-customer id (number->string id) (make-vector 4 id) (new-orders id)))

(define store
  (let ((store (make-vector size #f)))
    (do ((id 0 (+ id 1)))
        ((= id size) store)
      (vector-set! store id (new-customer id)))))

(define (worth customer)
  (+ (string-length (customer-name customer))
     (vector-ref (customer-scores customer) 3)
     (apply + (map cdr (customer-orders customer)))))

(run-rounds
 (lambda ()
   (let ((random (make-random 17)))
     (sum-over 20000 (lambda (i)
                       (let* ((replaced (random size)) (changed (random size)))
                         (vector-set! store replaced (new-customer replaced))
                         (customer-orders-set! (vector-ref store changed) (new-orders changed))
                         (worth (vector-ref store (random size)))))))))
