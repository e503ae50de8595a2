;;; `random`. A seed gives the numbers that it gives in Chez Scheme, since the tests of many programs
;;; expect those. That generator has only 32 bits of state; SRFI 27 has a better one.

(define-library (cargo-scheme chez random)
  (export random random-seed)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    (define seed-limit #xffffffff)
    (define seed seed-limit)

    ;; The low bits of a linear congruential generator are poor, so each step gives only its high 16.
    (define (next!)
      (set! seed (fxand (fx+ (fx* seed 72931) 90763387) seed-limit))
      (fxarithmetic-shift-right seed 16))

    (define (extended n steps)
      (if (= steps 0) n (extended (+ (* n #x10000) (next!)) (- steps 1))))

    (define (random-below limit)
      (let* ((low (next!)) (word (fx+ low (fx* (next!) #x10000))))
        (remainder (cond ((<= limit seed-limit) word)
                         ((< limit (expt 2 60)) (extended word 2))
                         (else (extended word (quotient (bitwise-length limit) 16))))
                   limit)))

    (define last-place (expt 2.0 -52))

    (define (random-fraction)
      (fl* (fixnum->flonum (extended (fxand (next!) #xf) 3)) last-place))

    (define (random limit)
      (cond ((and (exact-integer? limit) (> limit 0)) (random-below limit))
            ((and (flonum? limit) (> limit 0)) (fl* limit (random-fraction)))
            (else (wrong-type 'random "a positive exact integer or flonum" limit))))

    (define random-seed
      (case-lambda
        (() (if (= seed 0) (begin (next!) seed) seed))
        ((new)
         (unless (and (exact-integer? new) (<= 1 new seed-limit))
           (wrong-type 'random-seed "a positive integer of 32 bits" new))
         (set! seed new))))))
