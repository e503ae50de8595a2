#!mzscheme
;;; `protect` takes no import, under any name.

(module well mzscheme (provide depth) (define depth 9))
(module user mzscheme
  (require well)
  (provide (protect (rename depth level))))
