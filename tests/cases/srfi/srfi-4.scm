(import (scheme base) (scheme read) (scheme write) (srfi 4) (check) (blame))

;; Each kind keeps the two ends of its range, and refuses the two numbers beyond them.
(define-syntax try
  (syntax-rules ()
    ((_ (is? make of size ref put! ->list list->) least most below above)
     (begin
       (expect (->list (of least most)) (least most))
       (expect (->list (list-> '())) ())
       (expect (let ((xs (make 3 most)))
                 (put! xs 1 least)
                 (list (size xs) (ref xs 0) (ref xs 1) (ref xs 2)))
               (3 most least most))
       (expect (list (is? (make 2)) (size (make 2)) (is? (vector)) (vector? (of))) (#t 2 #f #f))
       (expect-blame (of below))
       (expect-blame (make 0 above))
       (expect-blame (make -1))
       (expect-blame (put! (make 1) 0 above))
       (expect-blame (put! (make 1) -1 most))
       (expect-blame (ref (make 2) 2))
       (expect-blame (ref (make 2) 1.0))
       (expect-blame (size (vector)))
       (expect-blame (->list '()))
       (expect-blame (list-> (cons most most)))))))

(try (u8vector? make-u8vector u8vector u8vector-length
      u8vector-ref u8vector-set! u8vector->list list->u8vector)
     0 255 -1 256)
(try (s8vector? make-s8vector s8vector s8vector-length
      s8vector-ref s8vector-set! s8vector->list list->s8vector)
     -128 127 -129 128)
(try (u16vector? make-u16vector u16vector u16vector-length
      u16vector-ref u16vector-set! u16vector->list list->u16vector)
     0 65535 -1 65536)
(try (s16vector? make-s16vector s16vector s16vector-length
      s16vector-ref s16vector-set! s16vector->list list->s16vector)
     -32768 32767 -32769 32768)
(try (u32vector? make-u32vector u32vector u32vector-length
      u32vector-ref u32vector-set! u32vector->list list->u32vector)
     0 #xffffffff -1 #x100000000)
(try (s32vector? make-s32vector s32vector s32vector-length
      s32vector-ref s32vector-set! s32vector->list list->s32vector)
     #x-80000000 #x7fffffff #x-80000001 #x80000000)
(try (u64vector? make-u64vector u64vector u64vector-length
      u64vector-ref u64vector-set! u64vector->list list->u64vector)
     0 #xffffffffffffffff -1 #x10000000000000000)
(try (s64vector? make-s64vector s64vector s64vector-length
      s64vector-ref s64vector-set! s64vector->list list->s64vector)
     #x-8000000000000000 #x7fffffffffffffff #x-8000000000000001 #x8000000000000000)
(try (f32vector? make-f32vector f32vector f32vector-length
      f32vector-ref f32vector-set! f32vector->list list->f32vector)
     -inf.0 0.5 'a +i)
(try (f64vector? make-f64vector f64vector f64vector-length
      f64vector-ref f64vector-set! f64vector->list list->f64vector)
     -1e300 0.1 'a +i)

(expect (list (u8vector? (bytevector)) (bytevector? (u8vector)) (u8vector? (s8vector))) (#t #t #f))
(expect (list (s8vector? (u8vector)) (u32vector? (s32vector)) (f32vector? (u32vector))) (#f #f #f))
(expect (f32vector-ref (f32vector 16777217.0) 0) 16777216.0)
(expect (f64vector->list (f64vector 1 1/2)) (1.0 0.5))
(expect-blame (s16vector 1.0))
(expect-blame (s16vector-ref (u16vector 1) 0))
;;; Written forms

(define (written x)
  (let ((port (open-output-string)))
    (write x port)
    (get-output-string port)))

(expect (map written (list (s16vector -1 2) (u64vector #xffffffffffffffff) (f32vector 0.5)))
        ("#s16(-1 2)" "#u64(18446744073709551615)" "#f32(0.5)"))
(expect (s8vector->list '#s8(-128 127)) (-128 127))
(expect (equal? (read (open-input-string "#f64(1 2.5)")) (f64vector 1.0 2.5)) #t)
(expect (equal? (s16vector 1) (u16vector 1)) #f)
(expect-error (read (open-input-string "#s8(128)")))
(report)
