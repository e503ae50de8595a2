; A macro reaches unexported variables, macros and record types, through two libraries.
(import (scheme base) (check) (tally) (getters))

(define count 'mine)
(define kept 'mine)
(expect (list (first) (second)) (1 2))
(expect (let* ((x (counted count)) (n (tally))) (list x n)) (mine 3))
(report)
