#!ganz
;;; What a macro's user puts into a module is as enclosed as the rest.

(define-syntax sealed (syntax-rules () ((_ form) (module (import) (export) form))))
(define secret 1)
(sealed (display secret))
