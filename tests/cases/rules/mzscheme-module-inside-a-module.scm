#!mzscheme
;;; Modules do not nest.

(module user mzscheme
  (module inner mzscheme))
