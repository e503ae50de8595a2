;;; Flonums. The common operations are primitives; the others check, and use the general ones.

(library (rnrs arithmetic flonums (6))
  (export flonum? real->flonum fixnum->flonum fl=? fl<? fl>? fl<=? fl>=? flinteger? flzero?
          flpositive? flnegative? flodd? fleven? flfinite? flinfinite? flnan? flmax flmin fl+ fl-
          fl* fl/ flabs fldiv flmod fldiv-and-mod fldiv0 flmod0 fldiv0-and-mod0 flnumerator
          fldenominator flfloor flceiling fltruncate flround flexp fllog flsin flcos fltan flasin
          flacos flatan flsqrt flexpt
          &no-infinities make-no-infinities-violation no-infinities-violation?
          &no-nans make-no-nans-violation no-nans-violation?)
  (import (cargo-scheme primitives) (cargo-scheme checks) (cargo-scheme r6rs conditions))

  ;; Flonums have both infinities and NaNs, so only a program raises these.
  (define-condition-type &no-infinities &implementation-restriction
    make-no-infinities-violation no-infinities-violation?)
  (define-condition-type &no-nans &implementation-restriction
    make-no-nans-violation no-nans-violation?)

  (define (real->flonum x)
    (if (real? x) (inexact x) (wrong-type 'real->flonum "a real number" x)))

  ;; Defines a procedure whose arguments must all be flonums.
  (define-syntax define-on-flonums
    (syntax-rules ()
      ((_ (name parameter ...) result)
       (define (name parameter ...)
         (unless (flonum? parameter) (wrong-type 'name "a flonum" parameter))
         ...
         result))))

  (define (whole who x)
    (if (integer? x) x (wrong-type who "an integer" x)))

  (define (divide operation x y)
    (if (and (finite? x) (not (zero? y))) (operation x y) +nan.0))

  (define-on-flonums (flinteger? x) (integer? x))
  (define-on-flonums (flzero? x) (fl=? x 0.0))
  (define-on-flonums (flpositive? x) (fl>? x 0.0))
  (define-on-flonums (flnegative? x) (fl<? x 0.0))
  (define-on-flonums (flodd? x) (odd? (whole 'flodd? x)))
  (define-on-flonums (fleven? x) (even? (whole 'fleven? x)))
  (define-on-flonums (flfinite? x) (fl<? (flabs x) +inf.0))
  (define-on-flonums (flinfinite? x) (fl=? (flabs x) +inf.0))
  (define-on-flonums (flnan? x) (not (fl=? x x)))

  (define-on-flonums (fldiv x y) (divide div x y))
  (define-on-flonums (flmod x y) (divide mod x y))
  (define-on-flonums (fldiv-and-mod x y) (values (divide div x y) (divide mod x y)))
  (define-on-flonums (fldiv0 x y) (divide div0 x y))
  (define-on-flonums (flmod0 x y) (divide mod0 x y))
  (define-on-flonums (fldiv0-and-mod0 x y) (values (divide div0 x y) (divide mod0 x y)))
  (define-on-flonums (flnumerator x) (if (finite? x) (numerator x) x))
  (define-on-flonums (fldenominator x) (cond ((finite? x) (denominator x)) ((nan? x) x) (else 1.0)))

  (define-on-flonums (flfloor x) (floor x))
  (define-on-flonums (flceiling x) (ceiling x))
  (define-on-flonums (fltruncate x) (truncate x))
  (define-on-flonums (flround x) (round x))
  (define-on-flonums (flexp x) (exp x))
  (define-on-flonums (flsin x) (sin x))
  (define-on-flonums (flcos x) (cos x))
  (define-on-flonums (fltan x) (tan x)))
