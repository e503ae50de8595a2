;;; The rules that do not change from day to day. They are compiled into the service.

(define-library (shop rules)
  (export price-order order-sku order-quantity reject percent-off)
  (import (scheme base))
  (begin
    (define-record-type <order>
      (make-order sku quantity)
      order?
      (sku order-sku)
      (quantity order-quantity))

    (define-record-type <rejection>
      (make-rejection field reason)
      rejection?
      (field rejection-field)
      (reason rejection-reason))

    ;; Refuses the order, because of one of its fields.
    (define (reject field reason)
      (raise (make-rejection field reason)))

    (define (percent-off percent cents)
      (quotient (* cents (- 100 percent)) 100))

    ;; What `order` costs, in cents. `unit-price` gives that of a product, or #f if there is none; and
    ;; `offer` has the last word.
    (define (price-order order unit-price offer)
      (unless (<= 1 (order-quantity order) 99)
        (reject "quantity" "it must be from 1 to 99"))
      (let ((each (or (unit-price (order-sku order))
                      (reject "sku" "there is no such product"))))
        (offer order (* each (order-quantity order)))))))
