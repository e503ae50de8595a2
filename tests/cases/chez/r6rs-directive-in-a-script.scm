#!r6rs
;; It imports no standard library, so it is a script, and has Chez's names behind R6RS's.
(import (srfi :8))
(write (receive (a) (iota 2) (list a (number->string 10 16))))
