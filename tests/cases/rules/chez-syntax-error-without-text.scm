;;; With no texts, syntax-error has one of its own.

(define-syntax (paint form) (syntax-error form))
(paint)
