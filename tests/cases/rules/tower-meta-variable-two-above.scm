#!tower
;;; The levels above the ground are as separate from each other.

(begin-for-syntax
  (define gravity 10)
  (begin-for-syntax (display gravity)))
