#!tower
;;; Assigning an unbound name is an error when it is evaluated, as referring to one is.

(import (check))

(define (reset!) (set! never-defined 0))
(expect-error (reset!))

(begin-for-syntax (define (raise!) (set! height 2)))
(begin-for-syntax (define height 1) (raise!))
(define-syntax height-now (lambda (form) height))
(expect (height-now) 2)

(report)
