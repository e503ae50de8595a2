#!mzscheme
;;; Macros and variables share their names.

(module user mzscheme
  (define size 1)
  (define-syntax (size form) #'2))
