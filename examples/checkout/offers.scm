;;; Today's offers. The service loads this file again whenever it changes.

(define (offer order cents)
  (if (>= (order-quantity order) 10)
      (percent-off 10 cents)
      cents))
