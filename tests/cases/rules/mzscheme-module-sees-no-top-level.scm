#!mzscheme
;;; A body has no free variable, even if the script defines it.

(define width 2)
(module user mzscheme
  (define (area) (* width 3)))
