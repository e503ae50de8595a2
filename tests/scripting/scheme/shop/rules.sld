;;; Rules with state, a macro and a record, for Rust and scripts to share.

(define-library (shop rules)
  (export next-ticket! price-of unless-free check-quantity make-line line-total double-line
          total-price current-customer)
  (import (scheme base))
  (begin
    (define tickets 0)

    (define (next-ticket!)
      (set! tickets (+ tickets 1))
      tickets)

    (define (price-of sku) (* 10 (string-length sku)))

    ;; It refers to what the library does not export.
    (define (free? price) (zero? price))

    (define-syntax unless-free
      (syntax-rules ()
        ((_ price body) (if (free? price) 'free body))))

    (define (check-quantity quantity)
      (if (> quantity 99) (raise (list 'too-many 99)) quantity))

    (define-record-type <line>
      (make-line sku unit-price quantity gift?)
      line?
      (sku line-sku)
      (unit-price line-unit-price)
      (quantity line-quantity)
      (gift? line-gift?))

    (define (line-total line) (* (line-unit-price line) (line-quantity line)))

    (define (double-line line)
      (make-line (line-sku line) (line-unit-price line) (* 2 (line-quantity line)) #t))

    (define current-customer (make-parameter 'nobody))

    (define (total-price customer look-up skus)
      (parameterize ((current-customer customer))
        (let ((total (apply + (map look-up skus))))
          (list (current-customer) total))))))
