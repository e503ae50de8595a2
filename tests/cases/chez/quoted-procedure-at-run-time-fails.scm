;; The procedure belongs to the compiler, and the running program cannot have it.
(define-syntax embed (lambda (form) #`'(1 #,car)))
(embed)
