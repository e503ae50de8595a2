;;; A library that stands on an extension of the runtime.

(define-library (shop orders)
  (export quantity-in)
  (import (scheme base) (srfi 180))
  (begin
    (define (quantity-in text)
      (cdr (assq 'quantity (json-read (open-input-string text)))))))
