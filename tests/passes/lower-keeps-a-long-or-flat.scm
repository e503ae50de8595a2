;; The tests of an `or` share one label.
(import (scheme base) (scheme write))
(define (kind x) (case x ((a b c d) 'early) (else 'late)))
(write kind)
