;;; The sign, the exponent and the fraction of a flonum.

(define-library (cargo-scheme srfi-144 representation)
  (export flonum fladjacent flcopysign make-flonum flinteger-fraction flexponent flinteger-exponent
          flnormalized-fraction-exponent flsign-bit flsgn flnormalized? fldenormalized?
          check-flonum define-on-flonums regular? last-bit-set?)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (rnrs arithmetic flonums) flfinite? flnan? flzero? fltruncate)
          (cargo-scheme srfi-144 constants))
  (begin
    (define (check-flonum who x)
      (unless (flonum? x) (wrong-type who "a flonum" x)))

    ;; Defines a procedure whose arguments must all be flonums.
    (define-syntax define-on-flonums
      (syntax-rules ()
        ((_ (name x ...) body ...)
         (define (name x ...)
           (check-flonum 'name x) ...
           body ...))))

    (define (flonum z)
      (check-number 'flonum z)
      (if (real? z) (inexact z) +nan.0))

    ;; Neither zero, nor infinite, nor NaN.
    (define (regular? x)
      (and (flfinite? x) (not (flzero? x))))

    (define least-normal 2.2250738585072014e-308)

    (define-on-flonums (flnormalized? x) (and (flfinite? x) (fl>=? (flabs x) least-normal)))
    (define-on-flonums (fldenormalized? x) (and (regular? x) (fl<? (flabs x) least-normal)))

    ;; The sixteen bits of `x` that begin at a byte, counted from the sign.
    (define (bits-at x byte)
      (let ((bytes (make-bytevector 8)))
        (bytevector-ieee-double-set! bytes 0 x 'big)
        (bytevector-u16-ref bytes byte 'big)))

    (define (last-bit-set? x)
      (fxodd? (bits-at x 6)))

    ;;; Signs

    (define (minus? x)
      (cond ((fl>? x 0.0) #f)
            ((fl<? x 0.0) #t)
            (else (fx>=? (bits-at x 0) #x8000))))

    (define-on-flonums (flsign-bit x) (if (minus? x) 1 0))
    (define-on-flonums (flsgn x) (if (minus? x) -1.0 1.0))
    (define-on-flonums (flcopysign x y) (if (minus? y) (fl- (flabs x)) (flabs x)))

    ;;; Exponents

    (define (power-of-two n)
      (flexpt 2.0 (fixnum->flonum n)))

    ;; Of a regular flonum.
    (define (exponent x)
      (let ((biased (fxand (fxarithmetic-shift-right (bits-at x 0) 4) #x7ff)))
        (if (fx=? biased 0)
            (fx- (exponent (fl* x (power-of-two 64))) 64)
            (fx- biased 1023))))

    ;; In two steps, since 2^n may be out of range. Callers see to it that the first is exact.
    (define (scale x n)
      (let ((half (fxquotient n 2)))
        (fl* (fl* x (power-of-two half)) (power-of-two (fx- n half)))))

    (define-on-flonums (flexponent x)
      (cond ((regular? x) (fixnum->flonum (exponent x)))
            ((flzero? x) -inf.0)
            (else (flabs x))))

    ;; As in C, an infinity has the greatest 32-bit integer.
    (define-on-flonums (flinteger-exponent x)
      (cond ((regular? x) (exponent x))
            ((flzero? x) fl-integer-exponent-zero)
            ((flnan? x) fl-integer-exponent-nan)
            (else 2147483647)))

    (define-on-flonums (flnormalized-fraction-exponent x)
      (if (regular? x)
          (let ((n (fx+ (exponent x) 1)))
            (values (scale x (fx- 0 n)) n))
          (values x 0)))

    (define (make-flonum x n)
      (check-flonum 'make-flonum x)
      (check-integer 'make-flonum n)
      (if (< (abs n) 1024)
          (fl* x (power-of-two n))
          (let-values (((fraction own) (flnormalized-fraction-exponent x)))
            (scale fraction (max -1100 (min (+ own n) 1100))))))

    ;;; Fractions

    (define-on-flonums (flinteger-fraction x)
      (let ((whole (fltruncate x)))
        (values whole (flcopysign (if (fl=? whole x) 0.0 (fl- x whole)) x))))

    ;; The distance from a positive flonum to the next above it.
    (define (spacing x)
      (power-of-two (fxmax (fx- (exponent x) 52) -1074)))

    ;; The product is less than `x` by at least half its spacing, and by less than the whole.
    (define (next-below x)
      (cond ((fl=? x +inf.0) fl-greatest)
            ((fl<=? x (fl* 2.0 least-normal)) (fl- x fl-least))
            (else (fl* x (fl- 1.0 (fl* 0.5 fl-epsilon))))))

    (define-on-flonums (fladjacent x y)
      (cond ((fl=? x y) x)
            ((or (flnan? x) (flnan? y)) +nan.0)
            ((flzero? x) (flcopysign fl-least y))
            ((eq? (fl<? x y) (fl<? x 0.0)) (flcopysign (next-below (flabs x)) x))
            (else (fl+ x (flcopysign (spacing (flabs x)) x)))))))
