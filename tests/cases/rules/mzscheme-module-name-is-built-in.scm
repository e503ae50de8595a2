#!mzscheme
;;; A built-in module cannot be declared again.

(module well mzscheme (provide depth) (define depth 9))
(module mzscheme mzscheme)
