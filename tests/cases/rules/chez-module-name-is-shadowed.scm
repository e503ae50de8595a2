;;; A variable hides a module of its name.

(module clock ())
(define (unused clock) (import clock) 'done)
