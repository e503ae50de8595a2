; Code that speculates on fixnums or flonums gives the right result for every other number.
(import (scheme base) (scheme inexact) (check))

(define (sum-up from to)
  (do ((i from (+ i 1)) (sum 0 (+ sum i))) ((> i to) sum)))

(expect (map (hidden sum-up) '(1 1.5 1/2 4611686018427387902) '(4 3 2 4611686018427387905))
        (10 4.0 2 18446744073709551614))

(define (weighted v)
  (do ((i 0 (+ i 1)) (sum 0.0 (+ sum (* 0.5 (vector-ref v i))))) ((= i (vector-length v)) sum)))

(expect (map (hidden weighted) '(#() #(1.0 3.0) #(0 1 1/2) #(1e300 1e300) #(2e-300)))
        (0.0 2.0 0.75 1e300 1e-300))
(expect-error ((hidden weighted) '#(1.0 x)))
(expect-error ((hidden weighted) '(1.0)))

;; A check that is made before the loop must not fail a loop that never turns.
(define (fill! v count step)
  (do ((i 0 (+ i step))) ((>= i count) 'done)
    (vector-set! v i i)))

(expect ((hidden fill!) 'no-vector 0 'no-number) done)

;; An effect before the guess that fails is not repeated.
(define (noting x)
  (do ((i 0 (+ i 1)) (x x (+ x 1))) ((= i 2) x)
    (note i)))

(expect (effects ((hidden noting) 4611686018427387903)) (0 1))

(define (roots x)
  (do ((i 0 (+ i 1)) (x x (sqrt (* x 1.0)))) ((= i 1) x)))

(expect (map (hidden roots) '(4 0 -4.0)) (2.0 0 +2.0i))
(report)
