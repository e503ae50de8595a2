#!mzscheme
;; syntax-case* matches a literal with the procedure that it is given, where syntax-case compares
;; bindings.
(define-syntax (by-spelling form)
  (syntax-case* form (north) (lambda (a b) (eq? (syntax-e a) (syntax-e b)))
    [(_ north) #''matched]
    [(_ other) #''missed]))
(define-syntax (by-binding form)
  (syntax-case form (north)
    [(_ north) #''matched]
    [(_ other) #''missed]))
(write (let ([north 0]) (list (by-spelling north) (by-spelling south) (by-binding north))))
(newline)
