#!mzscheme
;;; A macro cannot assign a variable of its module from another, at any phase.

(module tally mzscheme
  (provide reset)
  (define-for-syntax total 1)
  (define-syntax reset (syntax-rules () ((_) (begin-for-syntax (set! total 0))))))
(module user mzscheme
  (require tally)
  (reset))
