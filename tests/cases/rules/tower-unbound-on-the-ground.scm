#!tower
;;; On the ground, a name that only the level above binds fails when it is evaluated.

(begin-for-syntax (define ladder 3))
(display "before\n")
(display ladder)
