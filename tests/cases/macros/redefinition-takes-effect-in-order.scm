; At the top level of an R7RS program, a form sees the meaning that a name had where it stands.
(import (scheme base) (check))

(define-syntax version (syntax-rules () ((_) 1)))
(expect (version) 1)
(define (early) (list (version) (defined-later)))
(define-syntax version (syntax-rules () ((_) 2)))
(expect (version) 2)
(define (version) 3)
(expect (version) 3)
(define-syntax version (syntax-rules () ((_) 4)))
(define (defined-later) (version))
(expect (early) (1 4))
(report)
