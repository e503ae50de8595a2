; Import sets nest in any order, and one binding may arrive by several roads and names.
(import (scheme base)
        (check)
        (rename (only (digits 1) one two) (one two) (two one))
        (prefix (except (rename (prefix (digits 1) a-) (a-uno first)) a-one) b-))
(import (only (scheme base) car) (rename (scheme base) (else otherwise) (... etc) (lambda fn)))

(define-syntax thunks (syntax-rules () ((_ x etc) (list (fn () x) ...))))
(expect (list one two b-first b-a-two b-a-deux) (2 1 1 2 2))
(expect (cond (#f 1) (otherwise 2)) 2)
(expect (guard (e (otherwise e)) (raise 3)) 3)
(expect (map (fn (thunk) (thunk)) (thunks 1 2)) (1 2))
(report)
