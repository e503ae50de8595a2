#!mzscheme
;;; Only what the run has can be exported.

(module user mzscheme
  (define-for-syntax size 1)
  (provide size))
