;;; Chez Scheme's operations on flonums, and on complex numbers whose parts are flonums.

(define-library (cargo-scheme chez flonums)
  (export fllp fl-make-rectangular cfl-real-part cfl-imag-part cfl-conjugate cfl-magnitude-squared
          cfl+ cfl- cfl* cfl/ cfl=)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme chez numbers) cflonum? conjugate magnitude-squared)
          (only (cargo-scheme lists) map))
  (begin
    (define (checked who z)
      (if (cflonum? z) z (wrong-type who "an inexact number" z)))

    (define (checked-flonum who x)
      (if (flonum? x) x (wrong-type who "a flonum" x)))

    ;; The exponent, and the first bit of the fraction.
    (define (fllp x)
      (let ((bytes (make-bytevector 8)))
        (bytevector-ieee-double-set! bytes 0 (checked-flonum 'fllp x) 'big)
        (fxand (fxarithmetic-shift-right (bytevector-u16-ref bytes 0 'big) 3) #xfff)))

    (define (fl-make-rectangular x y)
      (make-rectangular (checked-flonum 'fl-make-rectangular x)
                        (checked-flonum 'fl-make-rectangular y)))

    (define (cfl-real-part z) (real-part (checked 'cfl-real-part z)))
    (define (cfl-imag-part z) (inexact (imag-part (checked 'cfl-imag-part z))))
    (define (cfl-conjugate z) (conjugate (checked 'cfl-conjugate z)))
    (define (cfl-magnitude-squared z) (magnitude-squared (checked 'cfl-magnitude-squared z)))

    (define-syntax define-operator
      (syntax-rules ()
        ((_ name operator finish)
         (define name
           (case-lambda
             ((a b) (operator (checked 'name a) (checked 'name b)))
             (operands (finish (apply operator (map (lambda (z) (checked 'name z)) operands)))))))))

    (define-operator cfl+ + inexact)
    (define-operator cfl- - inexact)
    (define-operator cfl* * inexact)
    (define-operator cfl/ / inexact)
    (define-operator cfl= = values)))
