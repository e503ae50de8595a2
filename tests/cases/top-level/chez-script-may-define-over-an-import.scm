;; Under --script, a file that starts with an import is still a top level: it may define over an
;; import, and sees (chezscheme).
(import (rnrs))
(define (mod a b) (list 'mine a b))
(display (mod 1 (iota 2)))
(newline)
