#!mzscheme
;;; `protect` takes no `all-from`.

(module well mzscheme (provide depth) (define depth 9))
(module user mzscheme
  (require well)
  (provide (protect (all-from well))))
