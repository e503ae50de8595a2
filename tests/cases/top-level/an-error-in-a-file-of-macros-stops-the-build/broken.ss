(define-syntax one (syntax-rules () [(_) 1]))
(let ([x]) x)
