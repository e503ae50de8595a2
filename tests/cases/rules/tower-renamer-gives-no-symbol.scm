#!tower
;;; A renaming procedure gives a symbol or #f.

(module box (width) (define width 1))
(import box (lambda (name) "w"))
