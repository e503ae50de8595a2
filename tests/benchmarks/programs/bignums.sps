#!r6rs
;;; Integers of a few words and of thousands: primes, Fibonacci numbers, and the digits of e.

(import (rnrs) (workload common))

(define (power-mod base exponent modulus)
  (do ((exponent exponent (div exponent 2))
       (base base (mod (* base base) modulus))
       (result 1 (if (odd? exponent) (mod (* result base) modulus) result)))
      ((= exponent 0) result)))

;; How far it is from the odd number `n` to one that passes Fermat's test.
(define (gap-to-prime n)
  (do ((candidate n (+ candidate 2)))
      ((for-all (lambda (base) (= (power-mod base (- candidate 1) candidate) 1)) '(2 3 5))
       (- candidate n))))

(define (fibonacci n)
  (do ((i 0 (+ i 1)) (a 0 b) (b 1 (+ a b)))
      ((= i n) a)))

(define (factorial n)
  (do ((i 1 (+ i 1)) (product 1 (* product i)))
      ((> i n) product)))

;; The sum of a!/k! for k above a and up to b, as a numerator and a denominator.
(define (series a b)
  (if (= (+ a 1) b)
      (values 1 b)
      (let*-values (((middle) (div (+ a b) 2))
                    ((p q) (series a middle))
                    ((r s) (series middle b)))
        (values (+ (* p s) r) (* q s)))))

(define (digits-of-e count)
  (let-values (((p q) (series 0 (div count 3))))
    (div (* (+ p q) (expt 10 count)) q)))

(define (digit-sum n)
  (fold-left (lambda (sum c) (+ sum (- (char->integer c) 48)))
             0
             (string->list (number->string n))))

(run-rounds
 (lambda ()
   (list (map (lambda (bits) (gap-to-prime (+ (expt 2 bits) 1))) '(80 100 128 200 256))
         (digit-sum (fibonacci 20000))
         (digit-sum (factorial 4000))
         (digit-sum (digits-of-e 12000)))))
