;;; eval in environments made of import sets.

(import (scheme base) (scheme eval) (only (scheme r5rs) null-environment scheme-report-environment)
        (only (rnrs) syntax-violation?) (check))

(define base (environment '(scheme base)))
(define (refused? form environment)
  (guard (problem ((syntax-violation? problem) #t)) (eval form environment) #f))

(expect (eval '(values 1 2) base) 1 2)
(expect (eval '(b:+ 1 2) (environment '(prefix (scheme base) b:))) 3)
(expect (eval '(first '(a)) (environment '(rename (scheme base) (car first)))) a)
(expect (eval '(fold + 0 (iota 4)) (environment '(scheme base) '(srfi 1))) 6)
(expect (eval 7 (environment)) 7)
(expect (eval '(eval '(* 2 3) (environment '(scheme base)))
              (environment '(scheme base) '(scheme eval)))
        6)

;; It sees nothing but its imports, and cannot be changed.
(expect (map (lambda (form) (refused? form base))
             '(base (define x 1) (begin (define x 1) x) (set! car cdr) (if) (let () (define x 1) x)))
        (#t #t #t #t #t #f))
(expect-error (environment '(no such library)))
(expect-error (environment '(only (scheme base) no-such-name)))
(expect-error (environment '(cargo-scheme primitives)))
(expect-error (environment 5))
(expect-error (eval 1 'not-an-environment))

;; Those of R5RS are new each time, and take definitions.
(define report-5 (scheme-report-environment 5))
(eval '(define (twice x) (* 2 x)) report-5)
(expect (eval '(twice 4) report-5) 8)
(expect-error (eval 'twice (scheme-report-environment 5)))
(expect (eval '(let ((x 1)) (if x 'yes 'no)) (null-environment 5)) yes)
(expect-error (eval 'car (null-environment 5)))
(expect-error (null-environment 6))

;; What is quoted is the object itself, whether or not it has a written form.
(define-record-type point (make-point x) point? (x point-x))
(define items (list 1 "two" (make-point 3)))
(expect (eq? items (eval `',items base)) #t)
(expect (eval `(,point-x ,(make-point 4)) base) 4)
(expect (point-x (cadr (eval `(let-syntax ((q (syntax-rules () ((_ a ...) '(a ...)))))
                                (q 0 ,(make-point 5)))
                             base)))
        5)
(define ring (list 1 2))
(set-cdr! (cdr ring) ring)
(expect (eq? ring (eval (list 'quote ring) base)) #t)
(expect (refused? ring base) #t)

(report)
