#!mzscheme
;;; An import is a form of the top level.

(module well mzscheme (provide depth) (define depth 9))
(module user mzscheme
  (define (sound) (require well) depth))
