#!ganz
;;; An indirect-export lists names of the module.

(module alarm (import) (export (ring (indirect-export bell)))
  (define-syntax ring (syntax-rules () ((_) 'ring))))
