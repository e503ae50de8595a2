#!tower
;;; An import serves its own level alone.

(module earth (gravity) (define gravity 10))
(import earth)
(define-syntax weight (lambda (form) gravity))
(weight)
