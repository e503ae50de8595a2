#!mzscheme
;;; A name is defined or imported once, in whichever order.

(module well mzscheme (provide depth) (define depth 9))
(module user mzscheme
  (define depth 1)
  (require well))
