#!ganz
(module scaling (import factor) (export scale)
  (define (scale n) (* n factor)))
