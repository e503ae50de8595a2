#!mzscheme
;; syntax-property makes a copy that carries a value under a key, and another macro can read it
;; there.
(define-syntax (unit-of form)
  (syntax-case form ()
    [(_ term) #`(quote #,(syntax-property #'term 'unit))]))
(define-syntax (in-metres form)
  (syntax-case form ()
    [(_ term)
     (let ([marked (syntax-property #'term 'unit 'metres)])
       #`(list (unit-of #,marked) (unit-of term) #,marked))]))
(write (in-metres (+ 1 2)))
(newline)
