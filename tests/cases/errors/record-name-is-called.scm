(import (rnrs))
(define-record-type circle (fields radius))
(circle 1)
