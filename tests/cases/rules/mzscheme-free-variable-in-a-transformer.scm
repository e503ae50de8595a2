#!mzscheme
;;; A transformer has no free variable, even if it is never used.

(module user mzscheme
  (define-syntax (unused form) (helper form)))
