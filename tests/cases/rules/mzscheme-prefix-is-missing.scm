#!mzscheme
;;; `prefix` takes a prefix and a module.

(module well mzscheme (provide depth) (define depth 9))
(module user mzscheme
  (require (prefix well)))
