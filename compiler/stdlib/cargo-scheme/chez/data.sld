;;; Chez Scheme's procedures on characters, strings, vectors and bytevectors, beyond R6RS.

(define-library (cargo-scheme chez data)
  (export char- (rename copy-characters! string-copy!) substring-fill! vector-set-fixnum!
          string-truncate! bytevector-truncate!
          bytevector->s8-list s8-list->bytevector enum-set? fxvector make-fxvector fxvector?
          fxvector-length fxvector-ref fxvector-set! fxvector-fill! fxvector-copy fxvector->list
          list->fxvector)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (rnrs base) for-each)
          (only (rnrs enums) make-enumeration))
  (begin
    (define (char- a b) (- (char->integer a) (char->integer b)))

    (define (copy-characters! source start target at count)
      (check-count 'string-copy! start)
      (check-count 'string-copy! count)
      (string-copy! target at source start (+ start count)))

    (define (substring-fill! text start end fill) (string-fill! text fill start end))

    ;; A program must use the result, and these give it a copy.
    (define (string-truncate! text size) (string-copy text 0 size))
    (define (bytevector-truncate! bytes size) (bytevector-copy bytes 0 size))

    (define (vector-set-fixnum! elements index n)
      (vector-set! elements index (checked-fixnum 'vector-set-fixnum! n)))

    (define (bytevector->s8-list bytes) (bytevector->sint-list bytes 'big 1))
    (define (s8-list->bytevector numbers) (sint-list->bytevector numbers 'big 1))

    (define (enum-set? x)
      (%record? x (%record-type-of (make-enumeration '()))))

    ;;; Vectors of fixnums

    (define-record-type <fxvector> (wrap elements) fxvector? (elements unwrap))

    (define (elements who x)
      (if (fxvector? x) (unwrap x) (wrong-type who "an fxvector" x)))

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
      (vector-fill! (elements 'fxvector-fill! v) (checked-fixnum 'fxvector-fill! n)))))
