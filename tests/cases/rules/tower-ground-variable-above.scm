#!tower
;;; A ground variable is unbound in begin-for-syntax, and the error comes at once.

(define gravity 10)
(begin-for-syntax (display gravity))
