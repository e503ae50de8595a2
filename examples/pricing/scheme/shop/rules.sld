;;; The shop's offers. Prices are in pence, and a basket is a list of (product count price).

(define-library (shop rules)
  (export discounts free-delivery?)
  (import (scheme base) (srfi 1))
  (begin
    (define (count-of basket product)
      (cond ((assoc product basket) => second) (else 0)))

    (define (price-of basket product)
      (third (assoc product basket)))

    (define-syntax offers
      (syntax-rules (if =>)
        ((_ (name if condition => saving) ...)
         (filter-map values (list (and condition (list name saving)) ...)))))

    ;; The name and the saving of each offer that the basket qualifies for.
    (define (discounts basket)
      (define (count product) (count-of basket product))
      (define (price product) (price-of basket product))
      (offers
       ("tea, three for two" if (>= (count "tea") 3)
                             => (* (quotient (count "tea") 3) (price "tea")))
       ("half-price jam with scones" if (and (positive? (count "scones")) (positive? (count "jam")))
                                     => (quotient (price "jam") 2))))

    ;; Whether a basket that comes to `total` is delivered for nothing.
    (define (free-delivery? total)
      (>= total 1500))))
