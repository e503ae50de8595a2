#!mzscheme
;;; `all-from-except` takes local names.

(module well mzscheme (provide depth) (define depth 9))
(module user mzscheme
  (require (prefix w: well))
  (provide (all-from-except well depth)))
