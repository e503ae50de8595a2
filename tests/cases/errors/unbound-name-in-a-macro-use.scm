; The position is that of the name, wherever a macro has moved it, and nothing runs.
(import (scheme base) (scheme write))
(define-syntax twice (syntax-rules () ((_ x) (begin x x))))
(display "not reached")
(twice (lenght '()))
