#!mzscheme
;;; A transformer does not see the definitions of the run.

(module user mzscheme
  (define size 1)
  (define-syntax (sized form) (datum->syntax-object form size)))
