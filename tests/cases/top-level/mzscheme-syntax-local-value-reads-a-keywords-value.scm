#!mzscheme
;; A keyword may be bound to any value, which syntax-local-value gives a transformer; for other
;; names it calls the thunk.
(define-syntax suits '(clubs diamonds hearts spades))
(define-syntax (how-many form)
  (syntax-case form ()
    [(_ name) #`(quote #,(length (syntax-local-value #'name (lambda () '()))))]))
(write (list (how-many suits)
             (let-syntax ([suits '(cups swords)]) (how-many suits))
             (let ([suits 1]) (how-many suits))))
(newline)
