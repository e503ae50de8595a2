#!chez7
(module old (fourth-power)
  (import (rename (only (scheme base) square) (squared square)))
  (define (fourth-power x) (squared (squared x))))
