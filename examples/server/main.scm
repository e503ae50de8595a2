;;; A small HTTP server with a thread for each connection.
;;;
;;;     cargo scheme run --release main.scm -- 127.0.0.1:8080
;;;     curl http://127.0.0.1:8080/wait/500

(import (scheme base) (scheme process-context) (scheme write) (srfi 18)
        (cargo-scheme match) (cargo-scheme process)
        (http connections) (http messages))

(define (respond request)
  (match (cons (request-method request) (request-path request))
    (("GET") (text-response 200 "Hello from Scheme\n"))
    (("GET" "wait" (= string->number (? exact-integer? milliseconds)))
     (thread-sleep! (/ milliseconds 1000))
     (text-response 200 "Thank you for waiting\n"))
    (("POST" "echo") (make-response 200 "application/octet-stream" (request-body request)))
    (_ (text-response 404 "There is no such page\n"))))

(define (say . words)
  (for-each display words)
  (newline)
  (flush-output-port))

(match (cdr (command-line))
  ((address)
   (let ((server (start-server address respond)))
     (for-each (lambda (signal) (set-signal-handler! signal (lambda () (stop-server server))))
               '(terminate interrupt))
     (say "listening on " address)
     (await-server server)
     (say "stopped")))
  (_ (say "usage: server HOST:PORT")))
