#!ganz
;;; A module's name serves what follows its declaration.

(module cart (import load) (export) (include-module wheel))
(module wheel (import) (export) 'body)
(define (unused load) (include-module cart) 'done)
