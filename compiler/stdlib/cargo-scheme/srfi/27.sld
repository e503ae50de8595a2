;;; SRFI 27: sources of random numbers.

(define-library (cargo-scheme srfi 27)
  (export random-integer random-real default-random-source make-random-source random-source?
          random-source-state-ref random-source-state-set!
          random-source-randomize! random-source-pseudo-randomize!
          random-source-make-integers random-source-make-reals)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    ;; A state is a bytevector, which each draw changes.
    (define-record-type random-source
      (source-in state)
      random-source?
      (state state set-state!))

    (define (check-source who x)
      (unless (random-source? x) (wrong-type who "a random source" x)))

    (define (make-random-source)
      (source-in (%random-state 0)))

    (define default-random-source (make-random-source))

    ;;; States

    (define (random-source-state-ref source)
      (check-source 'random-source-state-ref source)
      (bytevector-copy (state source)))

    (define (random-source-state-set! source saved)
      (check-source 'random-source-state-set! source)
      (unless (%random-state? saved)
        (wrong-type 'random-source-state-set! "the state of a random source" saved))
      (set-state! source (bytevector-copy saved)))

    (define (random-source-randomize! source)
      (check-source 'random-source-randomize! source)
      (set-state! source (%random-state (%entropy))))

    ;; The seed is the place of (i, j) when all such pairs are counted along their diagonals.
    (define (random-source-pseudo-randomize! source i j)
      (define who 'random-source-pseudo-randomize!)
      (check-source who source)
      (check-natural who i)
      (check-natural who j)
      (set-state! source (%random-state (+ (quotient (* (+ i j) (+ i j 1)) 2) j))))

    ;;; Integers

    (define (draw-integer source limit)
      (if (and (exact-integer? limit) (> limit 0))
          (%random-below (state source) limit)
          (wrong-type 'random-integer "a positive exact integer" limit)))

    (define (random-integer limit)
      (draw-integer default-random-source limit))

    (define (random-source-make-integers source)
      (check-source 'random-source-make-integers source)
      (lambda (limit) (draw-integer source limit)))

    ;;; Reals

    (define (random-real)
      (%random-flonum (state default-random-source)))

    ;; How far apart the results of `%random-flonum` are.
    (define flonum-unit (expt 2.0 -52))

    ;; Draws the multiples of an exact `unit` that lie strictly between 0 and 1.
    (define (multiples source unit)
      (let ((count (- (ceiling (/ unit)) 1)))
        (lambda () (* unit (+ (draw-integer source count) 1)))))

    (define (fine-flonums source unit)
      (let ((draw (multiples source (exact unit))))
        (lambda ()
          ;; Rounding may reach 1.
          (let retry ()
            (let ((x (inexact (draw))))
              (if (< x 1.0) x (retry)))))))

    (define random-source-make-reals
      (case-lambda
        ((source) (random-source-make-reals source flonum-unit))
        ((source unit)
         (check-source 'random-source-make-reals source)
         (cond ((not (and (real? unit) (< 0 unit 1)))
                (wrong-type 'random-source-make-reals "a number between 0 and 1" unit))
               ((exact? unit) (multiples source unit))
               ((< unit flonum-unit) (fine-flonums source unit))
               (else (lambda () (%random-flonum (state source))))))))))
