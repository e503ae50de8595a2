#!ganz
;;; An import identifier is not defined in the body, so it cannot be exported.

(module pipe (import fuel) (export fuel) 'body)
(define (unused fuel) (include-module pipe) 'done)
