#!ganz
; A module in a file passes on the imports of one that it includes, and each inclusion has its own state.
(define (make-tally factor)
  (include-module tally)
  add!)
(define by-two (make-tally 2))
(define by-ten (make-tally 10))
(write (list (by-two 4) (by-ten 9) (by-two 16)))
