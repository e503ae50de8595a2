;; Values that are received at once need no object.
(import (scheme base) (scheme write))
(define (spread a b)
  (let-values (((low high) (if (< a b) (values a b) (values b a))))
    (- high low)))
(write spread)
