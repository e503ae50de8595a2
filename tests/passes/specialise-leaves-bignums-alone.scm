;; What a large constant reaches is not taken for a fixnum.
(import (scheme base) (scheme write))
(define (hash h n) (if (= n 0) h (hash (modulo (* h 31) #x10000000000000000) (- n 1))))
(write hash)
