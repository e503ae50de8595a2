; A tail call that cannot be made is reported where it stands.
(import (scheme base))
(define (area width height) (* width height))
(define (call-with-three procedure) (procedure 1 2 3))
(for-each call-with-three (list area))
