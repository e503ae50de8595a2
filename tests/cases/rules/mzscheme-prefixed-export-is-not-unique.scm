#!mzscheme
;;; A prefix may not make two exports one.

(module user mzscheme
  (define top 1)
  (define table-top 2)
  (provide (prefix-all-defined table-) table-top))
