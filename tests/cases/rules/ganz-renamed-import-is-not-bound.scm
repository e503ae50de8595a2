#!ganz
;;; It is under its new name that an import identifier must be bound, used or not.

(module tank (import fuel) (export) 'body)
(define fuel 1)
(include-module (rename tank (fuel diesel)))
