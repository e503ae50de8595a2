#!mzscheme
;;; `only` names what is exported.

(module well mzscheme (provide depth) (define depth 9))
(module user mzscheme
  (require (only well width)))
