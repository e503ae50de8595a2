#!tower
(module stock (count add!)
  (define count 0)
  (define (add! n) (set! count (+ count n))))
