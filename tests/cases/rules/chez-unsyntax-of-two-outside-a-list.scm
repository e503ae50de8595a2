;;; With other than one operand, unsyntax needs a list or vector around it.

(define (wrap x y) #`(unsyntax x y))
