; A script may mention an unbound variable, so long as it does not evaluate it.
(define (never-called) (missing-procedure 1))
(display "before")
(display missing-value)
