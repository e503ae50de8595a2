#!r6rs
;;; Compiles a small language to closures, and runs programs in it.

(import (rnrs) (workload common))

(define operators `((+ . ,+) (- . ,-) (* . ,*) (< . ,<) (= . ,=) (mod . ,mod)))

;; Gives a procedure of the values of `names`, which are a list in the same order.
(define (translate form names)
  (define (part index)
    (translate (list-ref form index) names))
  (cond ((number? form) (lambda (env) form))
        ((symbol? form)
         (let ((depth (- (length names) (length (memq form names)))))
           (case depth
             ((0) car)
             ((1) cadr)
             (else (lambda (env) (list-ref env depth))))))
        ((assq (car form) operators)
         => (lambda (entry)
              (let ((operate (cdr entry)) (a (part 1)) (b (part 2)))
                (lambda (env) (operate (a env) (b env))))))
        ((eq? (car form) 'if)
         (let ((test (part 1)) (yes (part 2)) (no (part 3)))
           (lambda (env) (if (test env) (yes env) (no env)))))
        ((eq? (car form) 'function)
         (let ((body (translate (cadddr form) (cons* (caddr form) (cadr form) names))))
           (lambda (env)
             (letrec ((self (lambda (argument) (body (cons* argument self env)))))
               self))))
        (else
         (let ((operator (part 0)) (operand (part 1)))
           (lambda (env) ((operator env) (operand env)))))))

;; A function has a name, a parameter and a body.
(define programs
  '(((function fib n (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) 28)
    (((function loop i
        (function next sum (if (= i 0) sum ((loop (- i 1)) (mod (+ (* sum 3) i) 10007)))))
      500000)
     1)))

(run-rounds (lambda () (map (lambda (program) ((translate program '()) '())) programs)))
