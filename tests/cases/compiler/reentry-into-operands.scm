;; R7RS 4.1.4 and 4.2.2: variables are made after all the operands have been evaluated, so each return
;; into an operand has variables of its own, however the call is compiled.
(import (scheme base) (scheme case-lambda) (check))

(define again #f)
(define (choose) (call/cc (lambda (k) (set! again k) 1)))

;; The results of three returns from the one `choose` in the expression.
(define-syntax thrice
  (syntax-rules ()
    ((_ expression)
     (let ((results '()))
       (let ((result expression))
         (set! results (cons result results))
         (if (< (length results) 3) (again 1) results))))))

(define-syntax add!
  (syntax-rules ()
    ((_ total amount) (begin (set! total (+ total amount)) total))))

(define (with-rest total . more) (add! total (car more)))
(define by-count (case-lambda ((total) total) ((total x) (add! total x))))

(expect (thrice (let ((a 0) (b 10) (x (choose)) (c 100)) (+ (add! a x) (add! b x) (add! c x))))
        (113 113 113))
(expect (thrice (let ((total (hidden 0)) (x (if (hidden #t) (+ (choose) 0) 0))) (add! total x)))
        (1 1 1))
(expect (thrice ((lambda (total x) (add! total x)) 0 (choose))) (1 1 1))
(expect (thrice (with-rest 0 (choose))) (1 1 1))
(expect (thrice (by-count 0 (choose))) (1 1 1))
(expect (thrice (let () (define (once total x) (add! total x)) (once 0 (choose)))) (1 1 1))
(expect (thrice (call-with-values (lambda () (values 0 (choose))) (lambda (total x) (add! total x))))
        (1 1 1))
(expect (thrice (let-values (((total x) (values 0 (choose)))) (add! total x))) (1 1 1))
(expect (thrice (let-values (((a . more) (values 0 5)) ((x) (choose)))
                  (set! more (cons (add! a x) more))
                  more))
        ((1 5) (1 5) (1 5)))

;; Closures from different returns share nothing.
(expect (map (lambda (count) (count))
             (thrice (let ((total 0) (x (choose))) (lambda () (add! total x)))))
        (1 1 1))

;; The sequential forms make each variable before the next value is computed, so it is shared.
(expect (thrice (let* ((total 0) (x (choose))) (add! total x))) (3 2 1))
(expect (thrice (let*-values (((total) 0) ((x) (choose))) (add! total x))) (3 2 1))

;; A later definition runs again, though a procedure before it refers to its variable.
(expect (thrice (let ()
                  (define (ring! x) (add! total x))
                  (define x (choose))
                  (define total 0)
                  (ring! x)
                  (ring! 0)))
        (1 1 1))

(report)
