#!mzscheme
;;; `all-from` names a module that is imported for the run.

(module well mzscheme (provide depth) (define depth 9))
(module user mzscheme
  (require-for-syntax well)
  (provide (all-from well)))
