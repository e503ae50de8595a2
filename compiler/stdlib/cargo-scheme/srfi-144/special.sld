;;; The gamma function and the error function.

(define-library (cargo-scheme srfi-144 special)
  (export flgamma flloggamma flerf flerfc)
  (import (cargo-scheme primitives)
          (only (rnrs arithmetic flonums)
                fleven? flexp flfloor flinfinite? flinteger? flnan? flround flsin flzero?)
          (only (cargo-scheme srfi-144 arithmetic) product-error)
          (cargo-scheme srfi-144 constants)
          (only (cargo-scheme srfi-144 elementary) fllog1+)
          (cargo-scheme srfi-144 representation))
  (begin
    ;; The constant term comes first.
    (define (polynomial x coefficients)
      (do ((index (fx- (vector-length coefficients) 1) (fx- index 1))
           (sum 0.0 (fl+ (fl* sum x) (vector-ref coefficients index))))
          ((fx<? index 0) sum)))

    ;;; Gamma

    ;; log Γ(2 + t), for t from -1/2 to 1/2. The coefficient of t is 1 - γ, and that of each later
    ;; power k is (-1)^k (ζ(k) - 1) / k.
    (define (log-gamma-near-two t)
      (fl* t
           (polynomial
            t
            '#(0.42278433509846713 0.3224670334241132 -0.0673523010531981 0.020580808427784546
               -0.007385551028673986 0.0028905103307415234 -0.001192753911703261
               0.0005096695247430425 -0.00022315475845357939 9.945751278180853e-5
               -4.492623673813314e-5 2.050721277567069e-5 -9.439488275268397e-6
               4.374866789907488e-6 -2.039215753801366e-6 9.55141213040742e-7
               -4.492469198764566e-7 2.1207184805554665e-7 -1.0043224823968099e-7
               4.7698101693639804e-8 -2.2711094608943164e-8 1.0838659214896955e-8
               -5.183475041970047e-9 2.4836745438024785e-9 -1.1921401405860912e-9
               5.731367241678862e-10 -2.7595228851242334e-10))))

    ;; log Γ(x) less Stirling's formula, for x from 10 up. The coefficients are the Bernoulli
    ;; numbers B(2k) over 2k (2k - 1).
    (define (stirling-error x)
      (fl/ (polynomial (fl/ 1.0 (fl* x x))
                       '#(#i1/12 #i-1/360 #i1/1260 #i-1/1680 #i1/1188 #i-691/360360 #i1/156
                          #i-3617/122400))
           x))

    (define root-2pi 2.5066282746310007)

    ;; The power is taken in halves, since it overflows before the result does.
    (define (stirling x)
      (let ((half (flexpt x (fl* 0.5 (fl- x 0.5)))))
        (fl* (fl* (fl* half (flexp (fl- x))) (fl* root-2pi (flexp (stirling-error x)))) half)))

    (define (log-stirling x)
      (fl+ (fl* (fl- x 0.5) (fl- (fllog x) 1.0))
           (fl+ (fl- (fllog root-2pi) 0.5) (stirling-error x))))

    ;; sin πx. Taking out the whole part first keeps it accurate near its zeros.
    (define (sin-pi x)
      (let* ((whole (flround x))
             (sine (flsin (fl* fl-pi (fl- x whole)))))
        (if (fleven? whole) sine (fl- sine))))

    ;; Γ(x) Γ(-x)
    (define (reflection x)
      (fl/ (fl- fl-pi) (fl* x (sin-pi x))))

    (define (factorial n)
      (do ((k 2 (fx+ k 1)) (product 1 (* product k))) ((fx>? k n) product)))

    (define (pole? x)
      (and (fl<=? x 0.0) (fl=? x (flfloor x))))

    (define-on-flonums (flgamma x)
      (cond ((flzero? x) (fl/ 1.0 x))
            ((or (flnan? x) (pole? x)) +nan.0)
            ((fl>? x 172.0) +inf.0)
            ((flinteger? x) (inexact (factorial (fx- (exact x) 1))))
            ((fl>=? x 10.0) (stirling x))
            ((fl>=? x 1.5)
             (do ((x x (fl- x 1.0)) (product 1.0 (fl* product (fl- x 1.0))))
                 ((fl<=? x 2.5) (fl* product (flexp (log-gamma-near-two (fl- x 2.0)))))))
            ((fl>=? x 0.5) (fl/ (flexp (log-gamma-near-two (fl- x 1.0))) x))
            ((fl>=? x -0.5) (fl/ (flexp (log-gamma-near-two x)) (fl+ x (fl* x x))))
            ((fl>? x -171.0) (fl/ (reflection x) (flgamma (fl- x))))
            ;; Here Γ(-x) overflows, but Γ(x) may not yet be zero.
            ((fl>? x -190.0) (fl/ (flgamma (fl+ x 1.0)) x))
            (else (flcopysign 0.0 (sin-pi x)))))

    (define (log-gamma x)
      (cond ((flnan? x) x)
            ((or (flinfinite? x) (pole? x)) +inf.0)
            ((fl>=? x 10.0) (log-stirling x))
            ((fl>? x 2.5) (fllog (flgamma x)))
            ((fl>=? x 1.5) (log-gamma-near-two (fl- x 2.0)))
            ((fl>=? x 0.5) (fl- (log-gamma-near-two (fl- x 1.0)) (fllog x)))
            ((fl>=? x -0.5) (fl- (fl- (log-gamma-near-two x) (fllog1+ x)) (fllog (flabs x))))
            ((fl>? x -20.0) (fllog (flabs (flgamma x))))
            (else (fl- (fllog (flabs (reflection x))) (log-stirling (fl- x))))))

    (define-on-flonums (flloggamma x)
      (values (log-gamma x)
              (cond ((flzero? x) (flsgn x))
                    ((and (fl<? x 0.0) (not (pole? x))) (flsgn (sin-pi x)))
                    (else 1.0))))

    ;;; The error function

    ;; Taylor's series, for x from -1 to 1.
    (define (erf-near-zero x)
      (let ((step (fl- (fl* x x))))
        (do ((k 19.0 (fl- k 1.0))
             (tail 0.0 (fl* (fl/ step k) (fl+ (fl/ 1.0 (fl+ (fl* 2.0 k) 1.0)) tail))))
            ((flzero? k) (fl* x (fl+ fl-2/sqrt-pi (fl* fl-2/sqrt-pi tail)))))))

    ;; exp(-x²), which would magnify the rounding of the square.
    (define (gaussian x)
      (let ((rough (flexp (fl- (fl* x x)))))
        (fl- rough (fl* rough (product-error x x)))))

    ;; For x from 1/2 up. erfc x is x exp(-x²) / π times the integral of exp(-t²) / (t² + x²) over
    ;; all t. The trapezoid rule with steps of 1/2 is within exp(-4π²) of that, once the poles at
    ;; ±ix are allowed for, which they must be if x is less than 2π.
    (define (erfc-of-large x)
      (if (fl>? x 28.0)
          0.0
          (do ((t 6.5 (fl- t 0.5))
               (sum 0.0 (fl+ sum (fl/ (flexp (fl- (fl* t t))) (fl+ (fl* t t) (fl* x x))))))
              ((flzero? t)
               (fl- (fl* (gaussian x) (fl/ (fl+ (fl* x sum) (fl/ 0.5 x)) fl-pi))
                    (if (fl<? x fl-2pi)
                        (fl/ 2.0 (fl- (flexp (fl* 2.0 (fl* fl-2pi x))) 1.0))
                        0.0))))))

    (define-on-flonums (flerf x)
      (if (fl>=? (flabs x) 1.0)
          (flcopysign (fl- 1.0 (erfc-of-large (flabs x))) x)
          (erf-near-zero x)))

    (define-on-flonums (flerfc x)
      (if (fl>=? x 0.5) (erfc-of-large x) (fl- 1.0 (flerf x))))))
