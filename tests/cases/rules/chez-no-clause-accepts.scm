;;; A use that no clause of syntax-case accepts is reported with its form.

(define-syntax (pair-up form) (syntax-case form () [(_ a b) #'(cons a b)]))
(define (unused) (pair-up 1 2 3))
