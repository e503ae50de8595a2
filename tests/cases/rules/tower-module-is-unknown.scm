#!tower
;;; A module that is not declared must have a file.

(module lost () (import nowhere))
