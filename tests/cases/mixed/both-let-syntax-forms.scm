;; A program that imports both standards' `let-syntax` gets that of its own: here it makes a scope.
(import (scheme base) (scheme write) (only (rnrs) let-syntax letrec-syntax))
(define x 'outer)
(let-syntax () (define x 'inner) x)
(write x)
