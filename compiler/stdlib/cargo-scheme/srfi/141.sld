;;; SRFI 141: integer division. The families that R7RS has too are R7RS's own bindings.

(define-library (cargo-scheme srfi 141)
  (export floor/ floor-quotient floor-remainder
          ceiling/ ceiling-quotient ceiling-remainder
          truncate/ truncate-quotient truncate-remainder
          round/ round-quotient round-remainder
          euclidean/ euclidean-quotient euclidean-remainder
          balanced/ balanced-quotient balanced-remainder)
  (import (scheme base)
          (only (cargo-scheme checks) wrong-type))
  (begin
    (define (exact-dividend who n)
      (if (integer? n) (exact n) (wrong-type who "an integer" n)))

    (define (exact-divisor who d)
      (if (and (integer? d) (not (zero? d)))
          (exact d)
          (wrong-type who "an integer other than zero" d)))

    ;; Inexact operands are divided exactly, so that each result is rounded only once.
    (define-syntax define-division
      (syntax-rules ()
        ((_ (name n d) (q r) step-up? result ...)
         (define (name n d)
           (define (divide n d)
             (let*-values (((q r) (floor/ n d))
                           ((q r) (if (and (not (eq? r 0)) step-up?)
                                      (values (+ q 1) (- r d))
                                      (values q r))))
               (values result ...)))
           (if (and (exact-integer? n) (exact-integer? d) (not (eq? d 0)))
               (divide n d)
               (let-values (((result ...)
                             (divide (exact-dividend 'name n) (exact-divisor 'name d))))
                 (values (inexact result) ...)))))))

    ;; Where `floor/` leaves a remainder, a family's quotient is that of `floor/` or the next above.
    ;; `step-up?` says which, from the divisor `d` and the results `q` and `r` of `floor/`.
    (define-syntax define-family
      (syntax-rules ()
        ((_ (both quotient remainder) (d q r) step-up?)
         (begin
           (define-division (both n d) (q r) step-up? q r)
           (define-division (quotient n d) (q r) step-up? q)
           (define-division (remainder n d) (q r) step-up? r)))))

    (define-family (ceiling/ ceiling-quotient ceiling-remainder) (d q r)
      #t)

    (define-family (round/ round-quotient round-remainder) (d q r)
      (let ((below (abs r)) (above (abs (- d r))))
        (or (< above below) (and (= above below) (odd? q)))))

    (define-family (euclidean/ euclidean-quotient euclidean-remainder) (d q r)
      (< d 0))

    (define-family (balanced/ balanced-quotient balanced-remainder) (d q r)
      (if (> d 0) (>= r (- d r)) (< r (- d r))))))
