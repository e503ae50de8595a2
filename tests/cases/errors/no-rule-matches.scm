; A use that fits no rule is reported where it stands.
(import (scheme base))
(define-syntax pair-of (syntax-rules () ((_ a b) (cons a b))))
(define (f) (pair-of 1))
