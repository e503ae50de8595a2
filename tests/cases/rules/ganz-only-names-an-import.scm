#!ganz
;;; only acts on exports.

(module tank (import fuel) (export level) (define level fuel))
(define (unused fuel) (include-module (only tank fuel)) 'done)
