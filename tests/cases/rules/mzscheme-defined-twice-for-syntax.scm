#!mzscheme
;;; A name has one definition at each phase.

(module user mzscheme
  (define-for-syntax size 1)
  (define-for-syntax size 2))
