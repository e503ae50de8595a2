; A backtrace names the user's procedure, wherever in the tree of tests the clause has gone.
(import (scheme base) (cargo-scheme match))
(define (head-of-head x)
  (match x
    ((? string?) 'text)
    ((or (first) (first _)) (list (car first)))))
(head-of-head (list (length (features))))
