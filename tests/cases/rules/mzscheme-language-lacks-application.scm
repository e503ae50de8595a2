#!mzscheme
;;; A call needs the language's `#%app`.

(module still mzscheme (provide #%module-begin newline))
(module user still
  (newline))
