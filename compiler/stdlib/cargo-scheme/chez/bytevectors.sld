;;; Integers of three, five, six and seven bytes in a bytevector.

(define-library (cargo-scheme chez bytevectors)
  (export bytevector-u24-ref bytevector-u24-set! bytevector-s24-ref bytevector-s24-set!
          bytevector-u40-ref bytevector-u40-set! bytevector-s40-ref bytevector-s40-set!
          bytevector-u48-ref bytevector-u48-set! bytevector-s48-ref bytevector-s48-set!
          bytevector-u56-ref bytevector-u56-set! bytevector-s56-ref bytevector-s56-set!)
  (import (cargo-scheme primitives))
  (begin
    (define-syntax define-accessors
      (syntax-rules ()
        ((_ size u-ref u-set! s-ref s-set!)
         (begin
           (define (u-ref bytes at order) (bytevector-uint-ref bytes at order size))
           (define (s-ref bytes at order) (bytevector-sint-ref bytes at order size))
           (define (u-set! bytes at n order) (bytevector-uint-set! bytes at n order size))
           (define (s-set! bytes at n order) (bytevector-sint-set! bytes at n order size))))))

    (define-accessors 3
      bytevector-u24-ref bytevector-u24-set! bytevector-s24-ref bytevector-s24-set!)
    (define-accessors 5
      bytevector-u40-ref bytevector-u40-set! bytevector-s40-ref bytevector-s40-set!)
    (define-accessors 6
      bytevector-u48-ref bytevector-u48-set! bytevector-s48-ref bytevector-s48-set!)
    (define-accessors 7
      bytevector-u56-ref bytevector-u56-set! bytevector-s56-ref bytevector-s56-set!)))
