#!mzscheme
;;; The fields of a structure are identifiers.

(module user mzscheme
  (define-struct tin ("height")))
