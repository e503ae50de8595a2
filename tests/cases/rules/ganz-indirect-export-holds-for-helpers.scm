#!ganz
;;; The list is complete: it also names what a listed macro expands into.

(module alarm (import) (export (ring (indirect-export strike)))
  (define bell 1)
  (define-syntax strike (syntax-rules () ((_) (list bell))))
  (define-syntax ring (syntax-rules () ((_) (strike)))))
(include-module alarm)
(ring)
