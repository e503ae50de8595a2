;;; `random`. As in Chez Scheme, every run gives the same numbers unless it sets the seed.

(define-library (cargo-scheme chez random)
  (export random random-seed)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    (define seed-limit #xffffffff)
    (define state (%random-state 1))

    (define (random limit)
      (cond ((and (exact-integer? limit) (> limit 0)) (%random-below state limit))
            ((and (flonum? limit) (> limit 0)) (* limit (%random-flonum state)))
            (else (wrong-type 'random "a positive exact integer or flonum" limit))))

    ;; The state is larger than a seed, so asking for the seed starts afresh from the one given.
    (define random-seed
      (case-lambda
        (() (let ((seed (+ (%random-below state seed-limit) 1)))
              (random-seed seed)
              seed))
        ((seed)
         (unless (and (exact-integer? seed) (<= 1 seed seed-limit))
           (wrong-type 'random-seed "a positive integer of 32 bits" seed))
         (set! state (%random-state seed)))))))
