#!tower
;;; syntax-error reports its arguments at the macro's use.

(define-syntax vowel
  (lambda (form) (syntax-error "not a vowel:" (cadr (syntax-object->datum form)))))
(define (unused) (vowel q))
