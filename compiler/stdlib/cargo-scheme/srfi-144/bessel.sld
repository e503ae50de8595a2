;;; The Bessel functions J and Y, of whole orders.
;;;
;;; Both obey f(k + 1) = 2k/x f(k) - f(k - 1). Going up, that is stable for Y, and for J as long as
;;; the order is below x. Going down, it is stable for J.

(define-library (cargo-scheme srfi-144 bessel)
  (export flfirst-bessel flsecond-bessel)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (rnrs arithmetic flonums)
                flceiling flcos flfloor flinfinite? flnan? flsin flzero?)
          (cargo-scheme srfi-144 constants)
          (only (cargo-scheme srfi-144 representation) check-flonum flsign-bit))
  (begin
    ;; The value on the other side of order `k` from `neighbour`.
    (define (recur k x current neighbour)
      (fl- (fl* (fl/ (fl* 2.0 k) x) current) neighbour))

    ;;; Large arguments

    ;; Here the terms of Hankel's expansion become negligible before they begin to grow.
    (define (large? order x)
      (and (fl>=? x 25.0) (fl>? x (fl* (fl* 0.5 order) order))))

    ;; The sums of its even terms and of its odd terms.
    (define (hankel-sums order x)
      (define (next term k)
        (let ((half (fl- k 0.5)))
          (fl* term (fl* (fl/ (fl- order half) x) (fl/ (fl+ order half) (fl* 2.0 k))))))
      (let loop ((k 1.0) (term 1.0) (p 0.0) (q 0.0))
        (if (fl<? (flabs term) 1e-18)
            (values (fl+ 1.0 p) q)
            (let* ((odd (next term k))
                   (even (fl- (next odd (fl+ k 1.0)))))
              (loop (fl+ k 2.0) even (fl+ p even) (fl+ q odd))))))

    ;; J and Y. The phase is x - π/4 - nπ/2, but to subtract would lose the digits of a large x.
    (define (hankel n x)
      (let-values (((p q) (hankel-sums (inexact n) x)))
        (let* ((size (fl/ (fl* 0.5 fl-2/sqrt-pi) (flsqrt x)))
               (cosine (fl+ (flsin x) (flcos x)))
               (sine (fl- (flsin x) (flcos x)))
               (j (fl* size (fl- (fl* p cosine) (fl* q sine))))
               (y (fl* size (fl+ (fl* p sine) (fl* q cosine)))))
          (case (modulo n 4)
            ((0) (values j y))
            ((1) (values y (fl- j)))
            ((2) (values (fl- j) (fl- y)))
            (else (values (fl- y) j))))))

    ;;; Orders 0 and 1. These return J0, J1, Y0 and Y1.

    ;; Neumann's series give Y from sums of J over the even orders and over the odd ones.
    (define (neumann x j0 j1 evens odds)
      (let ((logarithm (fl+ (fllog x) (fl- fl-euler fl-log-2))))
        (values j0
                j1
                (fl* fl-2/pi (fl- (fl* logarithm j0) (fl* 2.0 evens)))
                (fl- (fl* fl-2/pi (fl- (fl* (fl- logarithm 1.0) j1) odds))
                     (fl/ (fl* fl-2/pi j0) x)))))

    ;; Miller's method goes down from an order where J is negligible, at any scale, and finds the
    ;; scale from J0 + 2 J2 + 2 J4 + ... = 1. `even` is of order 2k, and `odd` of order 2k + 1.
    (define (miller x)
      (let loop ((k (fl+ (flceiling x) 10.0)) (sign 1.0) (even 1.0) (odd 0.0)
                 (total 0.0) (evens 0.0) (odds 0.0))
        (if (flzero? k)
            (let ((scale (fl+ even (fl* 2.0 total))))
              (neumann x (fl/ even scale) (fl/ odd scale)
                       (fl/ (fl* sign evens) scale) (fl/ (fl* sign odds) scale)))
            (let* ((order (fl* 2.0 k))
                   (below (recur order x even odd))
                   (weight (fl/ (fl+ order 1.0) (fl* k (fl+ k 1.0)))))
              (loop (fl- k 1.0) (fl- sign) (recur (fl- order 1.0) x below even) below
                    (fl+ total even)
                    (fl+ evens (fl/ (fl* sign even) k))
                    (fl+ odds (fl* (fl* sign odd) weight)))))))

    (define (lowest-orders x)
      (cond ((fl<? x 1e-10) (neumann x 1.0 (fl* 0.5 x) 0.0 0.0))
            ((large? 1.0 x)
             (let-values (((j0 y0) (hankel 0 x)) ((j1 y1) (hankel 1 x)))
               (values j0 j1 y0 y1)))
            (else (miller x))))

    ;;; Other orders

    ;; It stops at an overflow, so it takes not many more steps than the lesser of `order` and `x`.
    (define (climb who order x f0 f1)
      (when (fl>? (flmin order x) 1e8)
        (assertion-violation who "the order is too large for" x))
      (let loop ((k 1.0) (previous f0) (current f1))
        (cond ((fl>? k order) previous)
              ((flinfinite? current) current)
              (else (loop (fl+ k 1.0) current (recur k x current previous))))))

    ;; J(high) / J(low), for x below low + 1. The ratios of neighbours are a continued fraction.
    (define (decline high low x)
      (let loop ((k (fl+ high (flceiling (fl+ 20.0 (fl* 10.0 (flexpt high (fl/ 1.0 3.0)))))))
                 (ratio 0.0)
                 (product 1.0))
        (if (fl=? k low)
            product
            (let ((ratio (fl/ x (fl- (fl* 2.0 k) (fl* x ratio)))))
              (loop (fl- k 1.0) ratio (if (fl>? k high) product (fl* product ratio)))))))

    ;; J is at most (ex / 2n)^n.
    (define (underflows? order x)
      (fl<? (fl* order (fllog (fl* (fl* 0.5 fl-e) (fl/ x order)))) -750.0))

    ;; Neither `n` nor `x` is negative.
    (define (first-kind n x)
      (let ((order (inexact n)))
        (cond ((flnan? x) x)
              ((or (flinfinite? x) (underflows? order x)) 0.0)
              ((large? order x) (let-values (((j y) (hankel n x))) j))
              (else
               (let-values (((j0 j1 y0 y1) (lowest-orders x)))
                 (let* ((low (flmin order (flfloor x)))
                        (j (climb 'flfirst-bessel low x j0 j1)))
                   (if (fl=? low order) j (fl* j (decline order low x)))))))))

    (define (second-kind n x)
      (let ((order (inexact n)))
        (cond ((not (fl>=? x 0.0)) +nan.0)
              ((flinfinite? x) 0.0)
              ((flzero? x) -inf.0)
              ((large? order x) (let-values (((j y) (hankel n x))) y))
              (else
               (let-values (((j0 j1 y0 y1) (lowest-orders x)))
                 (climb 'flsecond-bessel order x y0 y1))))))

    (define (flfirst-bessel n x)
      (check-integer 'flfirst-bessel n)
      (check-flonum 'flfirst-bessel x)
      (let ((j (first-kind (abs n) (flabs x))))
        (if (and (odd? n) (not (eq? (< n 0) (fx=? (flsign-bit x) 1)))) (fl- j) j)))

    (define (flsecond-bessel n x)
      (check-integer 'flsecond-bessel n)
      (check-flonum 'flsecond-bessel x)
      (let ((y (second-kind (abs n) x)))
        (if (and (odd? n) (< n 0)) (fl- y) y)))))
