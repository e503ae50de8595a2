;;; Vectors of fixnums. Each is a record around a vector, of a type that `read` and `write` know.

(define-library (cargo-scheme chez fxvectors)
  (export fxvector make-fxvector fxvector? fxvector-length fxvector-ref fxvector-set! fxvector-fill!
          fxvector-copy fxvector->list list->fxvector mutable-fxvector? immutable-fxvector?
          fxvector->immutable-fxvector)
  (import (cargo-scheme primitives) (cargo-scheme checks) (only (cargo-scheme lists) for-each))
  (begin
    (define type (%uniform-type 'vfx))
    (define (fxvector? x) (%record? x type))
    (define (wrap elements) (%record type elements))

    (define (elements who x)
      (if (fxvector? x) (%record-ref x type 0 who) (wrong-type who "an fxvector" x)))

    (define (from-list who numbers)
      (check-list who numbers)
      (for-each (lambda (n) (checked-fixnum who n)) numbers)
      (wrap (list->vector numbers)))

    (define (fxvector . numbers) (from-list 'fxvector numbers))
    (define (list->fxvector numbers) (from-list 'list->fxvector numbers))

    (define make-fxvector
      (case-lambda
        ((count) (make-fxvector count 0))
        ((count fill)
         (check-count 'make-fxvector count)
         (wrap (make-vector count (checked-fixnum 'make-fxvector fill))))))

    (define (fxvector-length v) (vector-length (elements 'fxvector-length v)))
    (define (fxvector-ref v index) (vector-ref (elements 'fxvector-ref v) index))
    (define (fxvector->list v) (vector->list (elements 'fxvector->list v)))
    (define (fxvector-copy v) (wrap (vector-copy (elements 'fxvector-copy v))))

    (define (fxvector-set! v index n)
      (vector-set! (elements 'fxvector-set! v) index (checked-fixnum 'fxvector-set! n)))

    (define (fxvector-fill! v n)
      (vector-fill! (elements 'fxvector-fill! v) (checked-fixnum 'fxvector-fill! n)))

    (define (immutable-fxvector? x) (and (fxvector? x) (%immutable? (elements #f x))))
    (define (mutable-fxvector? x) (and (fxvector? x) (not (immutable-fxvector? x))))

    (define (fxvector->immutable-fxvector v)
      (if (immutable-fxvector? v)
          v
          (wrap (%freeze! (vector-copy (elements 'fxvector->immutable-fxvector v))))))))
