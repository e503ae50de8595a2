#!mzscheme
;;; A script cannot assign an import.

(module well mzscheme (provide depth) (define depth 9))
(require well)
(set! depth 0)
