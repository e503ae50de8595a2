(import (rnrs))
(define-record-type shape (protocol (lambda (new) new)))
(define-record-type circle (parent shape))
