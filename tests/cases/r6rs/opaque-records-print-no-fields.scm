;; A record shows its fields unless its type, or an ancestor, is opaque.
(import (rnrs))

(define-record-type plain (fields x))
(define-record-type secret (opaque #t) (fields x))
(define-record-type heir (parent secret) (fields y))

(write (list (make-plain 1) (make-secret 2) (make-heir 3 4) (make-eq-hashtable)))
(newline)
