;;; A literal that is bound locally matches no more.

(define-syntax branch (syntax-rules (then) [(_ test then e) (and test e)]))
(define (unused then) (branch #t then 1))
