;;; module is a definition.

(define clock (list (module ())))
