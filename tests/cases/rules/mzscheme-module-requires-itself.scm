#!mzscheme
;;; A module is not declared until its body has been expanded.

(module user mzscheme
  (require user))
