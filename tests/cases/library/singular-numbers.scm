;; Numbers at the points where a rule of one of the standards takes over from a formula.
(import (rnrs) (check))

(define (outcome thunk)
  (guard (problem ((implementation-restriction-violation? problem) 'restriction))
    (thunk)))

(expect (list (expt 0 0) (expt 0.0 0) (expt 0 0.0) (expt 0.0+0.0i 0)) (1 1.0 1.0 1.0))
(expect (list (expt 0 3) (expt 0 1/3) (expt 0 2+0.5i) (expt 0 2.0) (expt 0.0 #e1e-400))
        (0 0 0 0.0 0.0))
(expect (list (expt -0.0 3) (expt -0.0 2) (expt -0.0 -3) (expt 0.0 -2.5))
        (-0.0 0.0 -inf.0 +inf.0))
(expect (map (lambda (power) (outcome (lambda () (expt 0 power)))) '(-2 -1/2 +i -3.0+1.0i))
        (restriction restriction restriction restriction))

(expect (list (sqrt -9.0+0.0i) (sqrt -9.0-0.0i) (sqrt -3.0-4.0i)) (0.0+3.0i 0.0+3.0i 1.0-2.0i))
(expect (list (log 0.0) (log -0.0) (nan? (log -nan.0))) (-inf.0 -inf.0+3.141592653589793i #t))

;; A decimal that can have a point has one.
(expect (map number->string '(1e22 -3e-9 2.5e30 5e-324 7e3 1e30+2e-30i))
        ("1.0e22" "-3.0e-9" "2.5e30" "5.0e-324" "7000.0" "1.0e30+2.0e-30i"))
(report)
