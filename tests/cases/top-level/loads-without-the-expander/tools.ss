(define-syntax twice (syntax-rules () [(_ e) (begin e e)]))
(define (greet) (display "shipped "))
