;; Whichever of a child's pipes the program waits for, the other two keep moving.
(import (scheme base) (cargo-scheme process) (check))

(define (shell line . options) (open-process (list "sh" "-c" line) options))
(define (size port) (string-length (read-string 10000000 port)))
(define much (make-string 1000000 #\é))

;; All is written before any is read.
(define copier (open-process '("cat")))
(write-string much (process-stdin copier))
(close-port (process-stdin copier))
(expect (string=? much (read-string 10000000 (process-stdout copier))) #t)

;; The stream that is read comes last.
(define talker (shell "printf %1000000s e >&2; echo done"))
(expect (read-line (process-stdout talker)) "done")
(expect (size (process-stderr talker)) 1000000)

;; Nothing is read until it has ended.
(define finisher (shell "read -r n; printf %${n}s o; exit 2"))
(write-string "1000000\n" (process-stdin finisher))
(expect (values (process-wait finisher) (process-wait finisher)) 2 2)
(expect (size (process-stdout finisher)) 1000000)

;; What an ended child cannot read is dropped, and a signal to it is too.
(expect (begin (write-string much (process-stdin finisher))
               (close-port (process-stdin finisher))
               (process-kill finisher)
               (process-wait finisher))
        2)

;; With the option, that is all of its input.
(define fed (shell "cat" (cons 'input much)))
(expect (values (output-port-open? (process-stdin fed)) (size (process-stdout fed))) #f 1000000)

;; A child that writes for ever ends when its output is closed.
(define endless (open-process '("yes")))
(expect (read-line (process-stdout endless)) "y")
(expect (begin (close-port (process-stdout endless)) (zero? (process-wait endless))) #f)

(define silent (open-process '("cat")))
(expect (char-ready? (process-stdout silent)) #f)
(expect (begin (process-kill silent 'terminate) (process-wait silent)) -15)
(expect (char-ready? (process-stdout silent)) #t)
(expect-error (process-kill silent 'gently))

(report)
