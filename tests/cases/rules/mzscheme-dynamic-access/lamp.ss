(module lamp mzscheme
  (provide flick!)
  (define flicks 0)
  (define (flick!) (set! flicks (+ flicks 1)) flicks))
