;;; Chez Scheme's generic arithmetic, beyond R6RS.

(define-library (cargo-scheme chez numbers)
  (export (rename number->capitals number->string)
          bignum? ratnum? cflonum? nonnegative? nonpositive? isqrt expt-mod conjugate
          magnitude-squared sinh cosh tanh asinh acosh atanh
          logbit? logbit0 logbit1 logtest
          (rename bitwise-and logand) (rename bitwise-ior logior) (rename bitwise-ior logor)
          (rename bitwise-xor logxor) (rename bitwise-not lognot)
          (rename bitwise-arithmetic-shift ash) (rename bitwise-length integer-length)
          flonum->fixnum flnonnegative? flnonpositive? decode-float)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (rnrs arithmetic bitwise) bitwise-copy-bit))
  (begin
    (define (bignum? x) (and (exact-integer? x) (not (fixnum? x))))
    (define (ratnum? x) (and (rational? x) (exact? x) (not (integer? x))))
    (define (cflonum? x) (and (number? x) (inexact? x)))
    (define (nonnegative? x) (>= x 0))
    (define (nonpositive? x) (<= x 0))

    ;; Its digits above nine are capitals.
    (define number->capitals
      (case-lambda
        ((z) (number->string z))
        ((z radix)
         (let ((text (number->string z radix)))
           (if (and (> radix 10) (real? z) (finite? z)) (string-upcase text) text)))
        ((z radix precision) (number->string z radix precision))))

    (define (isqrt n)
      (unless (and (integer? n) (>= n 0)) (wrong-type 'isqrt "an integer that is not negative" n))
      (let-values (((root rest) (exact-integer-sqrt (exact n))))
        (if (exact? n) root (inexact root))))

    (define (expt-mod base power modulus)
      (unless (and (integer? power) (>= power 0))
        (wrong-type 'expt-mod "an integer that is not negative" power))
      (let loop ((base base) (power power) (result (remainder 1 modulus)))
        (if (zero? power)
            result
            (loop (remainder (* base base) modulus)
                  (quotient power 2)
                  (if (odd? power) (remainder (* result base) modulus) result)))))

    (define (conjugate z) (make-rectangular (real-part z) (- (imag-part z))))
    (define (magnitude-squared z) (+ (square (real-part z)) (square (imag-part z))))

    (define (logbit? index n) (bitwise-bit-set? n index))
    (define (logbit0 index n) (bitwise-copy-bit n index 0))
    (define (logbit1 index n) (bitwise-copy-bit n index 1))
    (define (logtest a b) (not (zero? (bitwise-and a b))))

    (define (flnonnegative? x) (fl>=? x 0.0))
    (define (flnonpositive? x) (fl<=? x 0.0))

    (define (flonum->fixnum x)
      (let ((n (and (flonum? x) (finite? x) (exact (truncate x)))))
        (if (fixnum? n) n (wrong-type 'flonum->fixnum "a flonum in the range of fixnums" x))))

    ;; #(mantissa exponent sign)
    (define (decode-float x)
      (unless (flonum? x) (wrong-type 'decode-float "a flonum" x))
      (let ((bytes (make-bytevector 8)))
        (bytevector-ieee-double-native-set! bytes 0 x)
        (let* ((bits (bytevector-u64-native-ref bytes 0))
               (biased (bitwise-and (bitwise-arithmetic-shift bits -52) #x7ff))
               (fraction (bitwise-and bits #xfffffffffffff)))
          (vector (if (= biased 0) fraction (+ fraction #x10000000000000))
                  (if (zero? x) 0 (- (max biased 1) 1075))
                  (if (bitwise-bit-set? bits 63) -1 1)))))))
