;;; SRFI 8.

(import (scheme base) (srfi 8) (check))

(expect (receive (q r) (floor/ 7 2) (list q r)) (3 1))
(expect (receive (a . rest) (values 1 2 3) (list a rest)) (1 (2 3)))
(expect (receive all (values) all) ())
(expect (receive () (values) (define x 1) (values x 2)) 1 2)
(expect (let ((x 1)) (receive (x y) (values 2 x) (list x y))) (2 1))
(expect-error (receive (a b) (hidden 1) a))

(report)
