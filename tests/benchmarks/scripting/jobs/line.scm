;;; A struct is a record.

(define-record-type line
  (make-line sku price quantity)
  line?
  (sku line-sku)
  (price line-price)
  (quantity line-quantity))

(define (total line)
  (+ (string-length (line-sku line)) (* (line-price line) (line-quantity line))))
