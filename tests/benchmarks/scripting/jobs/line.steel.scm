;;; In Steel, the host gives a struct its accessors.

(define (total line)
  (+ (string-length (line-sku line)) (* (line-price line) (line-quantity line))))
