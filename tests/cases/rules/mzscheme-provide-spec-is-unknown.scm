#!mzscheme
;;; A provide spec has one of the listed shapes.

(module user mzscheme
  (define size 1)
  (provide (prefix my- size)))
