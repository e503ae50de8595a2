#!ganz
;;; A module inside another must import what it needs of that.

(module outer (import) (export)
  (define secret 1)
  (module (import) (export leak) (define leak secret)))
