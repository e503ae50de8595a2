#!mzscheme
;;; `#%plain-module-begin` imports nothing for transformers.

(module bare mzscheme
  (provide (all-from-except mzscheme #%module-begin) (rename #%plain-module-begin #%module-begin)))
(module user bare
  (define-syntax one (lambda (form) #'1)))
