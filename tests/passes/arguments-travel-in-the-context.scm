;; No call has more operands than there are registers.
(import (scheme base) (scheme write))
(define (relay a b c d e k) (k a b c d e))
(define (spread f rest) (apply f 1 2 rest))
(write (list relay spread))
