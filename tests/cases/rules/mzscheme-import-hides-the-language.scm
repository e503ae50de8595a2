#!mzscheme
;;; An import may not replace a name of the language.

(module well mzscheme (provide depth) (define depth 9))
(module user mzscheme
  (require (rename well length depth)))
