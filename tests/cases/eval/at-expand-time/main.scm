;;; A transformer may evaluate code, with the instances of its own expansion.

(import (rnrs) (rnrs eval) (tally))

(define-syntax computed
  (lambda (form)
    (syntax-case form ()
      [(keyword expression)
       (begin
         (next!)
         #`'#,(datum->syntax #'keyword
                             (eval (syntax->datum #'expression) (environment '(rnrs) '(tally)))))])))

(write (list (computed (list (next!) 'symbol)) (next!)))
(newline)
