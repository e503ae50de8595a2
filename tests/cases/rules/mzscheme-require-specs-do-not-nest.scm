#!mzscheme
;;; A spec takes a module, and not another spec.

(module well mzscheme (provide depth) (define depth 9))
(module user mzscheme
  (require (prefix w: (only well depth))))
