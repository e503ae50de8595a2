#!ganz
;;; rename needs an export or an import identifier, not a private name.

(module tank (import fuel) (export) (define gauge fuel))
(define (unused fuel) (include-module (rename tank (gauge dial))) 'done)
