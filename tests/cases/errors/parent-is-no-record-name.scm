(import (rnrs))
(define shape 1)
(define-record-type circle (parent shape))
