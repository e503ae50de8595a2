; A transformer runs before the program's variables exist.
(import (rnrs))
(define size 3)
(define-syntax constant-size (lambda (form) size))
