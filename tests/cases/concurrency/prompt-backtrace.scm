; A backtrace goes on past a prompt.
(import (scheme base) (check) (cargo-scheme prompts))
(define (inner x) (+ 1 (car (hidden x))))
(define (outer x) (+ 1 (reset (+ 1 (inner x)))))
(list (outer 5))
