#!mzscheme
;;; A macro that makes definitions is defined before it is used.

(module user mzscheme
  (declare size)
  (define-syntax declare (syntax-rules () ((_ name) (define name 0)))))
