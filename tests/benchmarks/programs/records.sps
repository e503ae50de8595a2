#!r6rs
;;; A bank: accounts of several kinds take a stream of transactions.

(import (rnrs) (workload common))

(define-record-type account
  (fields number (mutable balance) (mutable last-entry))
  (protocol (lambda (new) (lambda (number) (new number 1000 #f)))))

(define-record-type savings
  (parent account)
  (fields rate)
  (protocol (lambda (parent) (lambda (number rate) ((parent number) rate)))))

(define-record-type current
  (parent account)
  (fields overdraft)
  (protocol (lambda (parent) (lambda (number overdraft) ((parent number) overdraft)))))

(define-record-type deposit (fields to amount))
(define-record-type transfer (fields from to amount))
(define-record-type interest (fields to))
(define-record-type entry (fields day amount balance))

(define (post! account day amount)
  (account-balance-set! account (+ (account-balance account) amount))
  (account-last-entry-set! account (make-entry day amount (account-balance account))))

(define (available account)
  (+ (account-balance account) (if (current? account) (current-overdraft account) 0)))

;; Whether the bank accepts the transaction.
(define (settle! transaction day)
  (cond ((deposit? transaction)
         (post! (deposit-to transaction) day (deposit-amount transaction))
         #t)
        ((transfer? transaction)
         (let ((amount (transfer-amount transaction)))
           (and (<= amount (available (transfer-from transaction)))
                (begin (post! (transfer-from transaction) day (- amount))
                       (post! (transfer-to transaction) day amount)
                       #t))))
        (else
         (let ((account (interest-to transaction)))
           (and (savings? account)
                (let ((earned (* (account-balance account) (savings-rate account))))
                  (post! account day (div earned 10000))
                  #t))))))

(define (simulate)
  (let* ((random (make-random 1))
         (accounts (tabulate 1000 (lambda (n)
                                    (if (even? n)
                                        (make-savings n (random 9))
                                        (make-current n (random 500))))))
         (book (list->vector accounts))
         (transactions (tabulate 5000 (lambda (n)
                                        (let* ((a (vector-ref book (random 1000)))
                                               (b (vector-ref book (random 1000))))
                                          (case (random 4)
                                            ((0) (make-deposit a (random 100)))
                                            ((1) (make-interest a))
                                            (else (make-transfer a b (random 900))))))))
         (accepted (sum-over 400 (lambda (day)
                                   (fold-left (lambda (count transaction)
                                                (if (settle! transaction day) (+ count 1) count))
                                              0
                                              transactions)))))
    (list accepted (fold-left mix 0 (map account-balance accounts)))))

(run-rounds simulate)
