#!ganz
;;; A macro does not get past its indirect-export by expanding into itself.

(module alarm (import) (export (ring (indirect-export)))
  (define bell 1)
  (define-syntax ring (syntax-rules () ((_) (ring 2)) ((_ n) (* n bell)))))
(include-module alarm)
(ring)
