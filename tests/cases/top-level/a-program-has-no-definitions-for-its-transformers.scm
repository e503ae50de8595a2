;; Only a script is a top level whose forms could have been evaluated in turn.
(import (rnrs))
(define (helper) 1)
(define-syntax m (lambda (form) (helper)))
(write (m))
