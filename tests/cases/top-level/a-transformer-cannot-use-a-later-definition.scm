;; An earlier definition may mention a later one, but the expansion cannot run that.
(define (helper) (later))
(define-syntax m (lambda (form) (helper)))
(write (m))
(define (later) 1)
