;;; drop-prefix needs the prefix on every name.

(module clock (c:hour minute) (define c:hour 1) (define minute 2))
(define (unused) (import (drop-prefix clock c:)) hour)
