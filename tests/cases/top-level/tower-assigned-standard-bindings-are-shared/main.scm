#!tower
;;; Every tower module sees an assignment to a standard binding, but other dialects and levels do
;;; not.

(import early)
(import (scheme base) (lambda (name) (and (eq? name 'abs) 'plain-abs)))
(define-syntax at-expansion (lambda (form) (abs -5)))
(write (magnitude-of -2))
(set! abs list)
(write (list (magnitude-of -2) (plain-abs -2) (at-expansion)))
