#!tower
;;; Each form of a top level is expanded whole before the next is looked at.

(import (check))

(begin-for-syntax (define stage 1))
(define-syntax stage-now (lambda (form) stage))
(define (first-stage) (stage-now))
(define stages (list (stage-now)))
(begin-for-syntax (set! stage 2))
(expect (list (first-stage) stages (stage-now)) (1 (1) 2))

;; Procedures still see the module's later definitions, also those of standard names.
(module parity (even?)
  (define (even? n) (if (= n 0) 'even (odd? (- n 1))))
  (begin-for-syntax 'between)
  (define (odd? n) (if (= n 0) 'odd (even? (- n 1)))))
(import parity)
(expect (even? 3) odd)

(report)
