#!chez7
;;; In version 7 an underscore is a pattern variable, so it cannot stand twice.

(define-syntax third (syntax-rules () [(keyword _ _ c) c]))
