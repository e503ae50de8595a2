#!mzscheme
;;; The names to leave out have no prefix.

(module well mzscheme (provide depth) (define depth 9))
(module user mzscheme
  (require (prefix-all-except w: well w:depth)))
