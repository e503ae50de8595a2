; A program may wrap an imported procedure under its own name; its procedures all see the wrapper.
(import (scheme base) (check))

(define (distance a b) (abs (- a b)))
(define early (abs -1))
(define imported-abs abs)
(define (abs x) (imported-abs (note x)))
(define map (let ((imported map)) (lambda (f l) (reverse (imported f l)))))

(expect early 1)
(expect (effects (distance 1 3)) (-2))
(expect (map - '(1 2)) (-2 -1))
(report)
