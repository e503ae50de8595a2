#!mzscheme
;;; `struct` names the fields that the structure has.

(module user mzscheme
  (define-struct tin (height))
  (provide (struct tin (height label))))
