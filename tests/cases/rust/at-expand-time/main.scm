;;; A transformer cannot call a Rust procedure.

(import (rnrs) (geometry))

(define-syntax diagonal (lambda (form) (hypot 3 4)))
(display (diagonal))
