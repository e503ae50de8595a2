;; With few descriptors, dropped children, sockets, files and directories give theirs back, and no
;; child inherits one.
(import (scheme base) (srfi 106) (srfi 170) (cargo-scheme process) (check))

(define (repeat count thunk)
  (do ((n 0 (+ n 1))) ((= n count) 'done)
    (thunk)))

(define (descriptors-of-a-child)
  (let-values (((status output errors) (run-process '("ls" "/proc/self/fd"))))
    output))

(define at-first (descriptors-of-a-child))

(define-values (server service)
  (let try ((port 21330))
    (guard (e ((< port 21349) (try (+ port 1))))
      (values (make-server-socket (string-append "127.0.0.1:" (number->string port)))
              (number->string port)))))

(define (connection) (list (make-client-socket "127.0.0.1" service) (socket-accept server)))
(define (file) (open-file "process-descriptors-come-back.scm" binary-input 0))

(define held (list (connection) (file) (open-directory ".") (open-process '("cat"))))
(expect (equal? (descriptors-of-a-child) at-first) #t)

(expect (repeat 60 (lambda () (run-process '("true")))) done)
(expect (repeat 60 (lambda () (open-process '("cat")))) done)
(expect (repeat 60 (lambda () (process-wait (open-process '("true"))))) done)
(expect (repeat 60 (lambda () (guard (e ((file-error? e) e)) (run-process '("./absent"))))) done)
(expect (repeat 60 connection) done)
(expect (repeat 60 (lambda () (make-server-socket "127.0.0.1:0"))) done)
(expect (repeat 60 file) done)
(expect (repeat 60 (lambda () (make-directory-files-generator "."))) done)

;; Those that are alive are not taken away.
(define (exhaust! open)
  (guard (e ((posix-error? e) (posix-error-name e)))
    (repeat 60 (lambda () (set! held (cons (open) held))))))

(expect (exhaust! (lambda () (open-process '("cat")))) EMFILE)
(expect (exhaust! file) EMFILE)
(expect (exhaust! connection) EMFILE)
(set! held '())
(expect (run-process '("echo" "again")) 0 "again\n" "")

(report)
