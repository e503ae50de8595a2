; A thread that waits for a child, for a pipe or for room in one lets the others run.
(import (scheme base) (check) (srfi 18) (cargo-scheme process) (only (chezscheme) system))

(define (start thunk) (thread-start! (make-thread thunk)))
(define (waits? thread) (eq? (thread-join! thread 0.05 'waiting) 'waiting))

(define cat (open-process '("cat")))
(define (send text) (write-string text (process-stdin cat)) (flush-output-port (process-stdin cat)))
(define readers (list (start (lambda () (read-line (process-stdout cat))))
                      (start (lambda () (read-line (process-stdout cat))))))
(define waiters (list (start (lambda () (process-wait cat))) (start (lambda () (process-wait cat)))))
(send "half a ")
(expect (map waits? (append readers waiters)) (#t #t #t #t))
(send "line\nhalf a line\n")
(expect (map thread-join! readers) ("half a line" "half a line"))
(close-port (process-stdin cat))
(expect (map thread-join! waiters) (0 0))

; The child reads nothing until the file is there.
(define (gate name) (string-append "while [ ! -f \"$TMPDIR/" name "\" ]; do sleep 0.01; done"))
(define slow (open-process (list "sh" "-c" (string-append (gate "a") "; wc -c"))))
(define writer
  (start (lambda () (write-string (make-string 500000 #\x) (process-stdin slow)) (close-port (process-stdin slow)))))
(define shell (start (lambda () (system (string-append (gate "a") "; exit 3")))))
(define runner (start (lambda () (run-process (list "sh" "-c" (string-append (gate "a") "; echo out"))))))
(expect (map waits? (list writer shell runner)) (#t #t #t))
(system "touch \"$TMPDIR/a\"")
(expect (string->number (let ((line (read-line (process-stdout slow))))
                          (string-copy line (- (string-length line) 6))))
        500000)
(expect (thread-join! shell) 3)
(expect (thread-join! runner) 0 "out\n" "")

; To close a port ends the wait of its reader.
(define silent (open-process '("cat")))
(define reader (start (lambda () (guard (e (#t 'raised)) (read-char (process-stdout silent))))))
(expect (waits? reader) #t)
(close-port (process-stdout silent))
(expect (thread-join! reader) raised)
(process-kill silent)
(report)
