#!ganz
;;; A module may not assign an import identifier.

(module tank (import fuel) (export) (set! fuel 0))
(define (unused fuel) (include-module tank) 'done)
