; Endless recursion ends with an error, and not with a crash.
(import (scheme base))
(define (endless n) (+ 1 (endless n)))
(endless 0)
