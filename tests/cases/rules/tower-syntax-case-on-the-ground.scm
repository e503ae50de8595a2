#!tower
;;; A transformer needs syntax-case on its own level.

(import syntax-case)
(define-syntax same (lambda (form) (syntax-case form () ((_ e) (syntax e)))))
(same 1)
