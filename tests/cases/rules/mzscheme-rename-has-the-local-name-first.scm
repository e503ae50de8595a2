#!mzscheme
;;; In a require spec, the exported name comes last.

(module well mzscheme (provide depth) (define depth 9))
(module user mzscheme
  (require (rename well depth level)))
