;; The definitions that a transformer leads to are evaluated for the expansion, in order. No other form is.
(import (check))

(define old-length length)
(define (length items) (* 10 (old-length items)))
(define-record-type point (fields x y))
(define-values (origin unit) (values (make-point 0 0) (make-point 1 1)))
(define count 1)
(define count (+ count 1))
(define (next!) (set! count (+ count (step))) count)
(define (step) (point-x unit))
(define unneeded (begin (display "only in the run\n") 0))
(set! count 100)

(define-syntax fresh (lambda (form) (next!)))
(define-syntax size
  (lambda (form)
    (syntax-case form ()
      ((_ item ...) (length #'(item ...))))))
(meta define limit (+ 1 (point-y unit)))

(expect (list (fresh) (fresh) (next!)) (3 4 101))
(expect (size a b c) 30)
(expect (meta-cond ((= limit 2) 'two) (else 'other)) two)
(expect (let-syntax ((m (lambda (form) (point? origin)))) (m)) #t)
(expect (eval '(size a)) 10)

(report)
