;;; Bindings at the top level of a script, which may be made late and made again.

(import (check))

;; Every name has a top-level binding, defined or not.
(set! introduced 1)
(expect introduced 1)

(define-syntax current (identifier-syntax subject))
(expect (fluid-let-syntax ([subject (identifier-syntax 'fluid)]) current) fluid)

;; Defining an alias ends it.
(define original 1)
(alias copy original)
(define copy 2)
(expect (list original copy) (1 2))

(expect (apply free-identifier=? (generate-temporaries '(a a))) #f)

;; At the top level, meta variables are defined again and referred to ahead as others are.
(meta define edition 1)
(define-syntax (edition-now form) edition)
(meta define edition 2)
(expect (edition-now) 2)

(meta define (ping n) (if (= n 0) "ping" (pong (- n 1))))
(meta define (pong n) (if (= n 0) "pong" (ping (- n 1))))
(define-syntax (rally form) (ping 3))
(expect (rally) "pong")

;; At the top level, a transformer's own code has the keyword's old meaning; its templates the new.
(define-syntax when
  (lambda (form)
    (syntax-case form ()
      [(_ test) (when #t #'(when test 'nothing))]
      [(_ test e) #'(if test (list e) '())])))
(expect (when #t) (nothing))

(report)
