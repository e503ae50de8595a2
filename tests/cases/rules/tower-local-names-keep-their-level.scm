#!tower
;;; A local variable hides nothing on another level.

(import (check))

(define form 'ground)
(define-syntax which (lambda (form) (syntax form)))
(expect (which) ground)

(begin-for-syntax (define size 5))
(expect (let ((size 1)) (let-syntax ((above (lambda (form) size))) (list size (above)))) (1 5))

(report)
