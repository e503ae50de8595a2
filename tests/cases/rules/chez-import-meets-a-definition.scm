;;; In a body an import counts as a definition, so the two cannot share a name.

(module clock (hour) (define hour 1))
(define (unused) (import clock) (define hour 2) hour)
