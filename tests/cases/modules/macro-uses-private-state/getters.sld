(define-library (getters)
  (export first second)
  (import (tally))
  (begin (define-getter first (counted 1)) (define-getter second (counted 2))))
