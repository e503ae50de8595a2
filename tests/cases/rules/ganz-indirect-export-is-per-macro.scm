#!ganz
;;; What is listed for one macro does not serve another.

(module alarm (import) (export (ring (indirect-export bell)) (tap (indirect-export)))
  (define bell 1)
  (define-syntax ring (syntax-rules () ((_) (list bell))))
  (define-syntax tap (syntax-rules () ((_) (list bell)))))
(include-module alarm)
(ring)
(tap)
