(define-library (relay)
  (export relayed-token relayed-twice origin bump-twice! (rename car first))
  (import (scheme base) (shapes))
  (begin
    (define (relayed-token) (token))
    (define relayed-twice twice)
    (define (origin) (make-point 0 0))
    (define (bump-twice!) (bump!) (bump!))))
