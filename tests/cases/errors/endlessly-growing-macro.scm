; A macro whose operand grows without end is stopped.
(import (scheme base))
(define-syntax grow (syntax-rules () ((_ x) (grow (x)))))
(grow 0)
