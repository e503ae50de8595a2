#!mzscheme
;;; A language's `#%module-begin` leads to the primitive one.

(module loose mzscheme (provide (rename begin #%module-begin)))
(module user loose)
