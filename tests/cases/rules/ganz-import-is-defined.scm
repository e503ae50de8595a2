#!ganz
;;; A body cannot define one of its import identifiers.

(module tank (import fuel) (export) (define fuel 0))
(define (unused fuel) (include-module tank) 'done)
