#!r6rs
;;; Generic arithmetic: operators of any arity that look their methods up by the types of their
;;; operands, over numbers, dual numbers and polynomials.

(import (rnrs) (workload common))

(define-record-type dual (fields value slope))

;; The coefficients start at the constant term.
(define-record-type polynomial (fields coefficients))

(define (type-of x)
  (cond ((number? x) 'number)
        ((dual? x) 'dual)
        ((polynomial? x) 'polynomial)
        (else (error 'type-of "not a quantity" x))))

;;; Dispatch

(define-record-type operation (fields name (mutable methods)))

(define (add-method! operation types method)
  (operation-methods-set! operation (cons (cons types method) (operation-methods operation))))

(define (operate operation . operands)
  (let ((entry (assoc (map type-of operands) (operation-methods operation))))
    (if entry
        (apply (cdr entry) operands)
        (error (operation-name operation) "no method" operands))))

(define (numeric-operation name types method)
  (make-operation name (list (cons types method))))

(define addition (numeric-operation 'add '(number number) +))
(define multiplication (numeric-operation 'multiply '(number number) *))
(define negation (numeric-operation 'negate '(number) -))
(define inversion (numeric-operation 'invert '(number) /))

(define (variadic operation identity)
  (case-lambda
    (() identity)
    ((a) a)
    ((a b) (operate operation a b))
    ((a . others) (fold-left (lambda (a b) (operate operation a b)) a others))))

(define (inverse-of combine operation)
  (lambda (a . others)
    (if (null? others)
        (operate operation a)
        (combine a (operate operation (apply combine others))))))

(define add (variadic addition 0))
(define multiply (variadic multiplication 1))
(define subtract (inverse-of add negation))
(define divide (inverse-of multiply inversion))

;; Adds the method for two of `type`, and those that first promote a number to it.
(define (add-binary-methods! operation type promote method)
  (add-method! operation (list type type) method)
  (add-method! operation (list 'number type) (lambda (a b) (method (promote a) b)))
  (add-method! operation (list type 'number) (lambda (a b) (method a (promote b)))))

;;; Dual numbers, which carry a derivative

(define (constant-dual n) (make-dual n 0))

(add-binary-methods! addition 'dual constant-dual
  (lambda (a b)
    (make-dual (add (dual-value a) (dual-value b)) (add (dual-slope a) (dual-slope b)))))

(add-binary-methods! multiplication 'dual constant-dual
  (lambda (a b)
    (make-dual (multiply (dual-value a) (dual-value b))
               (add (multiply (dual-value a) (dual-slope b))
                    (multiply (dual-slope a) (dual-value b))))))

(add-method! negation '(dual)
  (lambda (a) (make-dual (subtract (dual-value a)) (subtract (dual-slope a)))))

(add-method! inversion '(dual)
  (lambda (a)
    (make-dual (divide (dual-value a))
               (divide (subtract (dual-slope a)) (dual-value a) (dual-value a)))))

(define (newton f guess steps)
  (if (= steps 0)
      guess
      (let ((y (f (make-dual guess 1))))
        (newton f (subtract guess (divide (dual-value y) (dual-slope y))) (- steps 1)))))

;;; Polynomials

(define (polynomial-of . coefficients) (make-polynomial coefficients))

(define (add-terms a b)
  (cond ((null? a) b)
        ((null? b) a)
        (else (cons (add (car a) (car b)) (add-terms (cdr a) (cdr b))))))

(define (multiply-terms a b)
  (fold-right (lambda (c higher) (add-terms (map (lambda (d) (multiply c d)) b) (cons 0 higher)))
              '()
              a))

(define (on-terms combine)
  (lambda operands (make-polynomial (apply combine (map polynomial-coefficients operands)))))

(add-binary-methods! addition 'polynomial polynomial-of (on-terms add-terms))
(add-binary-methods! multiplication 'polynomial polynomial-of (on-terms multiply-terms))
(add-method! negation '(polynomial) (on-terms (lambda (terms) (map subtract terms))))

(define (value-at p x)
  (fold-right (lambda (c higher) (add c (multiply x higher))) 0 (polynomial-coefficients p)))

;; The coefficients of Legendre's polynomials are ratios.
(define (legendre degree)
  (let ((x (polynomial-of 0 1)))
    (do ((n 1 (+ n 1))
         (before 1 p)
         (p x (divide (subtract (multiply (+ n n 1) x p) (multiply n before)) (+ n 1))))
        ((= n degree) p))))

;;; The work

(define (root-in-millionths n)
  (let ((f (lambda (x) (subtract (add (multiply x x x) (divide x (add x 1))) n 2))))
    (exact (round (* 1e6 (newton f 10. 8))))))

(run-rounds
 (lambda ()
   (let ((product (apply multiply (tabulate 14 (lambda (i) (polynomial-of 1 (- i 7) 1))))))
     (list (sum-over 1200 root-in-millionths)
           (sum-over 30 (lambda (n) (dual-slope (value-at (legendre (+ n 1)) (make-dual 1 1)))))
           (sum-over 1000 (lambda (i) (value-at product (- (mod i 3) 1))))))))
