; An uncaught failure shows the value and the position of the match.
(import (scheme base) (cargo-scheme match))
(define (area shape)
  (match shape
    (('square side) (* side side))))
(area '(circle 1))
