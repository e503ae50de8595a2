(eval '(define-syntax quoted (syntax-rules () [(_ datum) 'datum])))
(define generated (quoted (a b)))
