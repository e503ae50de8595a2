#!ganz
;;; A body sees of the place of its inclusion only what it imports.

(module spy (import cover) (export leak) (define leak (list cover secret)))
(define (unused cover secret) (include-module spy) leak)
