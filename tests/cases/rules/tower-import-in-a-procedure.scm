#!tower
;;; An import is a top-level form.

(define (unused) (import scheme) 'done)
