#!mzscheme
;;; A language exports `#%module-begin`.

(module well mzscheme (provide depth) (define depth 9))
(module user well)
