#!mzscheme
;;; A definition may not replace a name of the language.

(module user mzscheme
  (define (box x) (list x)))
