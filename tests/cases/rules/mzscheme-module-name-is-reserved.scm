#!mzscheme
;;; Names that start with `#%` are kept for the implementation.

(module well mzscheme (provide depth) (define depth 9))
(module #%mine mzscheme)
