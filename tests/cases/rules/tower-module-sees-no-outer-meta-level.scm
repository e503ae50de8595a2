#!tower
;;; A module starts from the standard bindings on the upper levels too.

(begin-for-syntax (define gravity 10))
(module moon () (begin-for-syntax (display gravity)))
