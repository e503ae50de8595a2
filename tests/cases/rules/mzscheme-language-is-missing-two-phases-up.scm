#!mzscheme
;;; `mzscheme` serves the run and its transformers, and no phase above.

(module user mzscheme
  (begin-for-syntax (define-syntax one (lambda (form) form))))
