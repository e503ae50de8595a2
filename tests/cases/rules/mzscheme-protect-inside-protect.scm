#!mzscheme
;;; `protect` does not nest.

(module user mzscheme
  (define size 1)
  (provide (protect (protect size))))
