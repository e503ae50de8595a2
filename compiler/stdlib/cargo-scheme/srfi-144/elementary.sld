;;; Powers, logarithms and hyperbolic functions of flonums, beyond R6RS.

(define-library (cargo-scheme srfi-144 elementary)
  (export flexp2 flexp-1 flcbrt flhypot fllog1+ fllog2 fllog10 make-fllog-base
          flsinh flcosh fltanh flasinh flacosh flatanh)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (rnrs arithmetic flonums) flexp)
          (only (cargo-scheme srfi-144 arithmetic) product-error)
          (cargo-scheme srfi-144 representation))
  (begin
    ;;; Powers

    (define-on-flonums (flexp2 x) (flexpt 2.0 x))
    (define-on-flonums (flhypot x y) (magnitude (make-rectangular x y)))

    ;; Where the subtraction would cancel, this sums x + x²/2 (1 + x/3 (1 + x/4 (...))).
    (define-on-flonums (flexp-1 x)
      (cond ((fl<? (flabs x) 1e-17) x)
            ((fl<? (flabs x) 1.0)
             (do ((k 19.0 (fl- k 1.0)) (tail 1.0 (fl+ 1.0 (fl* (fl/ x k) tail))))
                 ((fl=? k 2.0) (fl+ x (fl* (fl* 0.5 (fl* x x)) tail)))))
            (else (fl- (flexp x) 1.0))))

    ;; A step of Newton's method, whose residue is not rounded away, makes the roots of cubes exact.
    (define (moderate-cube-root x)
      (let* ((root (flexpt x (fl/ 1.0 3.0)))
             (area (fl* root root))
             (residue (fl- (fl- x (fl* area root))
                           (fl+ (product-error area root) (fl* (product-error root root) root)))))
        (fl+ root (fl/ residue (fl* 3.0 area)))))

    (define-on-flonums (flcbrt x)
      (if (regular? x)
          (let* ((n (fxdiv (flinteger-exponent x) 3))
                 (root (moderate-cube-root (make-flonum (flabs x) (fx* -3 n)))))
            (flcopysign (make-flonum root n) x))
          x))

    ;;; Logarithms

    ;; The second term makes up for what the sum lost.
    (define-on-flonums (fllog1+ x)
      (let ((sum (fl+ 1.0 x)))
        (cond ((fl=? sum 1.0) x)
              ((regular? sum) (fl+ (fllog sum) (fl/ (fl- x (fl- sum 1.0)) sum)))
              (else (fllog sum)))))

    ;; Unlike `fllog`, `log` is exact at the powers of 2 and 10, if they are normal.
    (define-on-flonums (fllog2 x)
      (cond ((not (and (regular? x) (fl>? x 0.0))) (fllog x))
            ((fldenormalized? x) (fl- (log (make-flonum x 64) 2) 64.0))
            (else (log x 2))))

    (define-on-flonums (fllog10 x)
      (if (and (regular? x) (fl>? x 0.0)) (log x 10) (fllog x)))

    (define-on-flonums (make-fllog-base base)
      (unless (fl>? base 1.0) (wrong-type 'make-fllog-base "a flonum greater than 1" base))
      (cond ((fl=? base 2.0) fllog2)
            ((fl=? base 10.0) fllog10)
            (else (let ((divisor (fllog base)))
                    (lambda (x) (fl/ (fllog x) divisor))))))

    ;;; Hyperbolic functions

    (define-on-flonums (flsinh x) (sinh x))
    (define-on-flonums (flcosh x) (cosh x))
    (define-on-flonums (fltanh x) (tanh x))
    (define-on-flonums (flasinh x) (asinh x))
    (define-on-flonums (flacosh x) (if (fl>=? x 1.0) (acosh x) +nan.0))
    (define-on-flonums (flatanh x) (if (fl<=? (flabs x) 1.0) (atanh x) +nan.0))))
