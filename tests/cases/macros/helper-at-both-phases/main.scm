; An R6RS helper serves a macro and an R7RS program, which does not see what the macro did to it.
(import (scheme base) (check) (names) (tuples))

(define element 'mine)
(define-tuple point x y)
(expect (list (point-y (point 1 2)) element) (2 mine))
(expect (calls) 0)
(expect (join-names 'a 'b) a-b)
(expect (calls) 1)
(report)
