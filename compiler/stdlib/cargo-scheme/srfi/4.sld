;;; SRFI 4: vectors of numbers of one type. A u8vector is a bytevector. Each other kind is a record
;;; around a bytevector in native order, of a type that the reader and the printer know.

(define-library (cargo-scheme srfi 4)
  (export (rename bytevector? u8vector?) make-u8vector u8vector u8vector-length
          u8vector-ref u8vector-set! u8vector->list list->u8vector
          s8vector? make-s8vector s8vector s8vector-length
          s8vector-ref s8vector-set! s8vector->list list->s8vector
          u16vector? make-u16vector u16vector u16vector-length
          u16vector-ref u16vector-set! u16vector->list list->u16vector
          s16vector? make-s16vector s16vector s16vector-length
          s16vector-ref s16vector-set! s16vector->list list->s16vector
          u32vector? make-u32vector u32vector u32vector-length
          u32vector-ref u32vector-set! u32vector->list list->u32vector
          s32vector? make-s32vector s32vector s32vector-length
          s32vector-ref s32vector-set! s32vector->list list->s32vector
          u64vector? make-u64vector u64vector u64vector-length
          u64vector-ref u64vector-set! u64vector->list list->u64vector
          s64vector? make-s64vector s64vector s64vector-length
          s64vector-ref s64vector-set! s64vector->list list->s64vector
          f32vector? make-f32vector f32vector f32vector-length
          f32vector-ref f32vector-set! f32vector->list list->f32vector
          f64vector? make-f64vector f64vector f64vector-length
          f64vector-ref f64vector-set! f64vector->list list->f64vector)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme ranges) check-index))
  (begin
    ;;; Elements

    (define-syntax define-integer-check
      (syntax-rules ()
        ((_ name least most expected)
         (define (name who x)
           (unless (and (exact-integer? x) (<= least x) (<= x most))
             (wrong-type who expected x))))))

    (define-integer-check check-u8 0 #xff "an unsigned integer of 8 bits")
    (define-integer-check check-u16 0 #xffff "an unsigned integer of 16 bits")
    (define-integer-check check-u32 0 #xffffffff "an unsigned integer of 32 bits")
    (define-integer-check check-s8 #x-80 #x7f "a signed integer of 8 bits")
    (define-integer-check check-s16 #x-8000 #x7fff "a signed integer of 16 bits")
    (define-integer-check check-s32 #x-80000000 #x7fffffff "a signed integer of 32 bits")

    ;; The limits of these two are bignums, which a fixnum need not be compared with.

    (define (check-u64 who x)
      (unless (if (fixnum? x) (fx>=? x 0) (and (exact-integer? x) (<= 0 x #xffffffffffffffff)))
        (wrong-type who "an unsigned integer of 64 bits" x)))

    (define (check-s64 who x)
      (unless (or (fixnum? x)
                  (and (exact-integer? x) (<= #x-8000000000000000 x #x7fffffffffffffff)))
        (wrong-type who "a signed integer of 64 bits" x)))

    (define (check-real who x)
      (unless (or (flonum? x) (real? x)) (wrong-type who "a real number" x)))

    ;;; Vectors

    ;; An element takes 2 to the power of `scale` bytes. `(wrap bytes)` makes a vector, and
    ;; `(unwrap who vector)` checks one and gives its bytes.
    (define-syntax define-procedures
      (syntax-rules ()
        ((_ (make of size ref put! ->list list->) wrap unwrap scale check fetch store!)
         (begin
           (define (allocate count) (make-bytevector (* count (expt 2 scale)) 0))
           (define (count-in bytes) (fxarithmetic-shift-right (bytevector-length bytes) scale))
           (define (offset index) (fx* index (expt 2 scale)))

           (define (checked-offset who xs bytes index)
             (unless (and (fixnum? index) (fx>=? index 0) (fx<? index (count-in bytes)))
               (check-index who xs (count-in bytes) index))
             (offset index))

           (define (pack who elements)
             (check-list who elements)
             (do ((bytes (allocate (length elements)))
                  (rest elements (cdr rest))
                  (index 0 (fx+ index 1)))
                 ((null? rest) (wrap bytes))
               (check who (car rest))
               (store! bytes (offset index) (car rest))))

           (define make
             (case-lambda
               ((count)
                (check-count 'make count)
                (wrap (allocate count)))
               ((count fill)
                (check-count 'make count)
                (check 'make fill)
                (do ((bytes (allocate count)) (index 0 (fx+ index 1)))
                    ((fx=? index count) (wrap bytes))
                  (store! bytes (offset index) fill)))))

           (define (of . elements) (pack 'of elements))
           (define (list-> elements) (pack 'list-> elements))
           (define (size xs) (count-in (unwrap 'size xs)))

           (define (ref xs index)
             (let ((bytes (unwrap 'ref xs)))
               (fetch bytes (checked-offset 'ref xs bytes index))))

           (define (put! xs index x)
             (let ((bytes (unwrap 'put! xs)))
               (check 'put! x)
               (store! bytes (checked-offset 'put! xs bytes index) x)))

           (define (->list xs)
             (let ((bytes (unwrap '->list xs)))
               (do ((index (fx- (count-in bytes) 1) (fx- index 1))
                    (elements '() (cons (fetch bytes (offset index)) elements)))
                   ((fx<? index 0) elements))))))))

    (define-syntax define-wrapped
      (syntax-rules ()
        ((_ tag (is? make of name ...) element ...)
         (begin
           (define type (%uniform-type 'tag))
           (define (is? x) (%record? x type))
           (define (wrap bytes) (%record type bytes))
           (define (unwrap who xs) (%record-ref xs type 0 who))
           (define-procedures (make of name ...) wrap unwrap element ...)))))

    (define (checked-bytes who x)
      (if (bytevector? x) x (wrong-type who "a u8vector" x)))

    (define-procedures
      (make-u8vector u8vector u8vector-length
       u8vector-ref u8vector-set! u8vector->list list->u8vector)
      begin checked-bytes 0 check-u8 bytevector-u8-ref bytevector-u8-set!)

    (define-wrapped s8
      (s8vector? make-s8vector s8vector s8vector-length
       s8vector-ref s8vector-set! s8vector->list list->s8vector)
      0 check-s8 bytevector-s8-ref bytevector-s8-set!)

    (define-wrapped u16
      (u16vector? make-u16vector u16vector u16vector-length
       u16vector-ref u16vector-set! u16vector->list list->u16vector)
      1 check-u16 bytevector-u16-native-ref bytevector-u16-native-set!)

    (define-wrapped s16
      (s16vector? make-s16vector s16vector s16vector-length
       s16vector-ref s16vector-set! s16vector->list list->s16vector)
      1 check-s16 bytevector-s16-native-ref bytevector-s16-native-set!)

    (define-wrapped u32
      (u32vector? make-u32vector u32vector u32vector-length
       u32vector-ref u32vector-set! u32vector->list list->u32vector)
      2 check-u32 bytevector-u32-native-ref bytevector-u32-native-set!)

    (define-wrapped s32
      (s32vector? make-s32vector s32vector s32vector-length
       s32vector-ref s32vector-set! s32vector->list list->s32vector)
      2 check-s32 bytevector-s32-native-ref bytevector-s32-native-set!)

    (define-wrapped u64
      (u64vector? make-u64vector u64vector u64vector-length
       u64vector-ref u64vector-set! u64vector->list list->u64vector)
      3 check-u64 bytevector-u64-native-ref bytevector-u64-native-set!)

    (define-wrapped s64
      (s64vector? make-s64vector s64vector s64vector-length
       s64vector-ref s64vector-set! s64vector->list list->s64vector)
      3 check-s64 bytevector-s64-native-ref bytevector-s64-native-set!)

    (define-wrapped f32
      (f32vector? make-f32vector f32vector f32vector-length
       f32vector-ref f32vector-set! f32vector->list list->f32vector)
      2 check-real bytevector-ieee-single-native-ref bytevector-ieee-single-native-set!)

    (define-wrapped f64
      (f64vector? make-f64vector f64vector f64vector-length
       f64vector-ref f64vector-set! f64vector->list list->f64vector)
      3 check-real bytevector-ieee-double-native-ref bytevector-ieee-double-native-set!)))
