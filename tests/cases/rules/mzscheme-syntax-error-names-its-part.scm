#!mzscheme
;;; `raise-syntax-error` points at the part that it is given.

(define-syntax (only-names form)
  (raise-syntax-error #f "not a name" form (cadr (syntax->list form))))
(only-names 42)
