#!tower
;;; A macro serves the level of its definition alone.

(define-syntax nothing (lambda (form) 0))
(begin-for-syntax (nothing))
