;;; A program that asks for its interaction environment finds its own names there, and all of R7RS.

(import (scheme base) (scheme eval) (scheme repl) (check))

(define here (interaction-environment))
(define total 10)

(expect (eval '(begin (set! total (+ total 1)) (char-upcase #\a)) here) #\A)
(expect total 11)
(eval '(define-record-type box (box value) box? (value unbox)) here)
(expect (eval '(unbox (box total)) here) 11)
(eval '(define-library (three) (export three) (import (scheme base)) (begin (define three 3))) here)
(eval '(import (three) (only (srfi 1) iota)) here)
(expect (eval '(iota three) here) (0 1 2))

(report)
