;;; Vectors, fxvectors and bytevectors. Unless a name says otherwise, each has 100 items.

(import (chezscheme) (timing))

(inputs (size 100)
        (items (iota size))
        (numbers (list->vector items))
        (twin (vector-copy numbers))
        (shuffled (vector-map (lambda (n) (mod (* n 37) 101)) numbers))
        (slots (make-vector size 0))
        (flonums (vector-map inexact numbers))
        (grid (vector-map (lambda (n) (make-vector 10 n)) (make-vector 10 1)))
        (total 0))

(define-syntax sum-below
  (syntax-rules ()
    ((_ (k end) term)
     (do ((k 0 (+ k 1)) (sum 0 (+ sum term)))
         ((= k end) sum)))))

;;; Vectors

(idiom "vector, 4" (i) (vector i size i size))
(idiom "make-vector, 4" (i) (make-vector (- size 96) i))
(idiom "make-vector" (i) (make-vector size i))
(idiom "make-vector, 100,000" (i) (make-vector (* size 1000) i))
(idiom "vector-ref, summed" (i) (sum-below (k size) (vector-ref numbers k)))
(idiom "vector-ref, of vectors" (i)
  (sum-below (y 10) (sum-below (x 10) (vector-ref (vector-ref grid y) x))))
(idiom "vector-set!, fixnum" (i) (vector-set! slots (fxand i 63) i))
(idiom "vector-set!, new pair" (i) (vector-set! slots (fxand i 63) (cons i i)))
(idiom "vector-set!, flonum" (i) (vector-set! slots (fxand i 63) (* (vector-ref flonums 7) 1.5)))
(idiom "vector-fill!" (i) (vector-fill! slots items))
(idiom "vector-copy" (i) (vector-copy numbers))
(idiom "list->vector" (i) (list->vector items))
(idiom "vector->list" (i) (vector->list numbers))
(idiom "vector-map" (i) (vector-map (lambda (n) (+ n i)) numbers))
(idiom "vector-map, 2 vectors" (i) (vector-map + numbers shuffled))
(idiom "vector-for-each" (i) (vector-for-each (lambda (n) (set! total n)) numbers))
(idiom "vector-sort" (i) (vector-sort < shuffled))
(idiom "equal?, vectors" (i) (equal? numbers twin))

(inputs (fixnums (list->fxvector items)))

(idiom "fxvector-ref and -set!" (i) (fxvector-set! fixnums (fxand i 63) (fxvector-ref fixnums 70)))

;;; Bytevectors

(inputs (bytes (u8-list->bytevector items))
        (same-bytes (bytevector-copy bytes))
        (buffer (make-bytevector size 0))
        (order (endianness big)))

(idiom "make-bytevector" (i) (make-bytevector size 0))
(idiom "bytevector-u8-ref, summed" (i) (sum-below (k size) (bytevector-u8-ref bytes k)))
(idiom "bytevector-u8-set!" (i) (bytevector-u8-set! buffer (fxand i 63) (fxand i 255)))
(idiom "bytevector-s16-ref, unknown order" (i) (bytevector-s16-ref bytes (fxand i 63) order))
(idiom "bytevector-u32-ref and -set!" (i)
  (bytevector-u32-set! buffer 4 (bytevector-u32-ref bytes (fxand i 63) 'big) 'little))
(idiom "bytevector-u32-native-ref" (i) (bytevector-u32-native-ref bytes (fxand i 60)))
(idiom "bytevector-u64-ref and -set!" (i)
  (bytevector-u64-set! buffer 8 (bytevector-u64-ref bytes (fxand i 63) 'little) 'big))
(idiom "bytevector-uint-ref, 3 bytes" (i) (bytevector-uint-ref bytes (fxand i 63) order 3))
(idiom "bytevector of doubles" (i)
  (bytevector-ieee-double-native-set!
   buffer 16 (fl* (bytevector-ieee-double-native-ref bytes (fxand i 56)) 1.5)))
(idiom "bytevector-fill!" (i) (bytevector-fill! buffer 7))
(idiom "bytevector-copy" (i) (bytevector-copy bytes))
(idiom "bytevector-copy!" (i) (bytevector-copy! bytes 0 buffer 0 size))
(idiom "bytevector=?" (i) (bytevector=? bytes same-bytes))
(idiom "bytevector->u8-list" (i) (bytevector->u8-list bytes))
(idiom "u8-list->bytevector" (i) (u8-list->bytevector items))
