;;; Nothing that a built-in module exports can be assigned.

(module () (import r5rs) (set! assq assv))
