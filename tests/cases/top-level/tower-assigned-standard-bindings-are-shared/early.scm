#!tower
(module early (magnitude-of)
  (define (magnitude-of n) (abs n)))
