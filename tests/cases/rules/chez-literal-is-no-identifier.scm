;;; A literal must be an identifier.

(define-syntax span (syntax-rules (from "to") [(_ from a) a]))
