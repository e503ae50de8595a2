(library "clerk" "scheme://r6rs"
  (import "stock")
  (export receive! stocktake visit)
  (define (receive! n) (add! n))
  (define (stocktake) count)
  (define (visit k) (k 'escaped)))
