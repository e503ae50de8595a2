(define (never-closed
