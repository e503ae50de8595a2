;; A handler runs during each kind of wait, which then goes on. Only the handler can end these waits.
(import (scheme base) (scheme process-context) (srfi 106) (srfi 170) (cargo-scheme process) (check))

(set-current-directory! (get-environment-variable "TMPDIR"))

;; Evaluates `wait` while a child sends the signal whose handler evaluates `release`.
(define-syntax released
  (syntax-rules ()
    ((_ wait release)
     (begin (set-signal-handler! 'hangup (lambda () release))
            (open-process '("sh" "-c" "sleep 0.1; kill -HUP $PPID"))
            wait))))

(define copier (open-process '("cat")))
(define (say text)
  (write-string text (process-stdin copier))
  (flush-output-port (process-stdin copier)))

(say "before ")
(expect (released (read-line (process-stdout copier)) (say "after\n")) "before after")
(expect (released (process-wait copier) (close-port (process-stdin copier))) 0)

(create-fifo "gate")
(expect (released (run-process '("sh" "-c" "printf one; cat gate; printf three"))
                  (call-with-port (open-file "gate" textual-output 0)
                    (lambda (port) (write-string " two " port))))
        0 "one two three" "")

(define-values (server service)
  (let try ((port 21390))
    (guard (e ((< port 21409) (try (+ port 1))))
      (values (make-server-socket (string-append "127.0.0.1:" (number->string port)))
              (number->string port)))))

(define client #f)
(define peer
  (released (socket-accept server) (set! client (make-client-socket "127.0.0.1" service))))

(socket-send client (bytevector 1 2))
(expect (released (socket-recv peer 3 (message-type wait-all)) (socket-send client (bytevector 3)))
        #u8(1 2 3))

(report)
