;;; Vectors, strings, bytevectors and boxes that cannot be changed, and changing one if it is as
;;; expected.

(define-library (cargo-scheme chez immutable)
  (export mutable-vector? immutable-vector? vector->immutable-vector
          mutable-string? immutable-string? string->immutable-string
          mutable-bytevector? immutable-bytevector? bytevector->immutable-bytevector
          mutable-box? immutable-box? box-immutable box-cas! vector-cas!)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    (define-syntax define-kind
      (syntax-rules ()
        ((_ is? mutable? immutable?)
         (begin (define (mutable? x) (and (is? x) (not (%immutable? x))))
                (define (immutable? x) (and (is? x) (%immutable? x)))))
        ((_ is? mutable? immutable? convert copy expected)
         (begin (define-kind is? mutable? immutable?)
                (define (convert x)
                  (cond ((not (is? x)) (wrong-type 'convert expected x))
                        ((%immutable? x) x)
                        (else (%freeze! (copy x)))))))))

    (define-kind vector? mutable-vector? immutable-vector?
      vector->immutable-vector vector-copy "a vector")
    (define-kind string? mutable-string? immutable-string?
      string->immutable-string string-copy "a string")
    (define-kind bytevector? mutable-bytevector? immutable-bytevector?
      bytevector->immutable-bytevector bytevector-copy "a bytevector")
    (define-kind box? mutable-box? immutable-box?)

    (define (box-immutable contents) (%freeze! (box contents)))

    (define (box-cas! container old new)
      (and (eq? (unbox container) old) (begin (set-box! container new) #t)))

    (define (vector-cas! elements index old new)
      (and (eq? (vector-ref elements index) old) (begin (vector-set! elements index new) #t)))))
