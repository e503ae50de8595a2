#!ganz
(module tally (import (include-module scaling) (include-module (only (scheme inexact) sqrt)))
              (export add!)
  (define total 0)
  (define (add! n) (set! total (+ total (scale (sqrt n)))) total))
