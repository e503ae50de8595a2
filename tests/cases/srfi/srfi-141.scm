(import (scheme base) (srfi 141) (check) (blame))

(define operands
  (append '(-12 -9 -7 -6 -5 -4 -3 -2 -1 1 2 3 4 5 6 7 9 12)
          (list (expt 2 62) (- (expt 2 62)) (* 3 (expt 2 99)) (- (expt 2 100)))))

;; The pairs of operands for which a family departs from its rounding of the exact ratio.
(define (misses both quotient remainder rounding)
  (define (miss n d)
    (let* ((q (rounding (/ n d) d))
           (wanted (list q (- n (* q d)))))
      (if (and (equal? (call-with-values (lambda () (both n d)) list) wanted)
               (equal? (list (quotient n d) (remainder n d)) wanted))
          '()
          (list (list n d)))))
  (apply append (map (lambda (n) (apply append (map (lambda (d) (miss n d)) operands)))
                     (cons 0 operands))))

(expect (misses floor/ floor-quotient floor-remainder (lambda (x d) (floor x))) ())
(expect (misses ceiling/ ceiling-quotient ceiling-remainder (lambda (x d) (ceiling x))) ())
(expect (misses truncate/ truncate-quotient truncate-remainder (lambda (x d) (truncate x))) ())
(expect (misses round/ round-quotient round-remainder (lambda (x d) (round x))) ())
(expect (misses euclidean/ euclidean-quotient euclidean-remainder
                (lambda (x d) (if (> d 0) (floor x) (ceiling x))))
        ())
(expect (misses balanced/ balanced-quotient balanced-remainder
                (lambda (x d) (if (> d 0) (floor (+ x 1/2)) (ceiling (- x 1/2)))))
        ())

(expect (ceiling/ 7.0 2) 4.0 -1.0)
(expect (round/ 5 2.0) 2.0 1.0)
(expect (list (euclidean-remainder -7.0 -2.0) (balanced-quotient 5.0 2)) (1.0 3.0))

(expect-blame (ceiling/ 1 0))
(expect-blame (round-quotient 1 0.0))
(expect-blame (euclidean-remainder 1/2 1))
(expect-blame (balanced/ +inf.0 1))
(expect-blame (balanced-remainder 1 'a))
(report)
