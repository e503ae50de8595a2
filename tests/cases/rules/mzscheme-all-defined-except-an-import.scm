#!mzscheme
;;; `all-defined-except` names what is defined.

(module well mzscheme (provide depth) (define depth 9))
(module user mzscheme
  (require well)
  (provide (all-defined-except depth)))
