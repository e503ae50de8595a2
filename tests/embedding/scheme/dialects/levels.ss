#!tower
(module levels (side-of-unit)
  (import (dialects struct))
  (define (side-of-unit) (tile-side (make-tile 1))))
