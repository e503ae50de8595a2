(define (discounted sku)
  (- (price-of sku) 5))

(define (broken sku)
  (list (car sku)))
