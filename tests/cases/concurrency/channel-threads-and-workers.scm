; Between threads a value is not copied. Between workers each is taken once, and only its thread waits.
(import (scheme base) (scheme file) (scheme process-context) (check) (srfi 18) (cargo-scheme parallel))

(define (start thunk) (thread-start! (make-thread thunk)))
(define (waits? thread) (eq? (thread-join! thread 0.05 'waiting) 'waiting))
(define file (open-output-file (string-append (get-environment-variable "TMPDIR") "/file")))
(define channel (make-channel 1))

(define keys (list 1))
(channel-put! channel file)
(define putter (start (lambda () (channel-put! channel keys) 'put)))
(expect (waits? putter) #t)
(expect (eq? (channel-get channel) file) #t)
(expect (list (thread-join! putter) (parallel-map - '(1 2)) (eq? (channel-get channel) keys)) (put (-1 -2) #t))
(expect (begin (channel-put! channel file) (eq? (channel-get channel) file)) #t)

; A getter that is terminated takes nothing with it.
(define getters (list (start (lambda () (channel-get channel))) (start (lambda () (channel-get channel)))))
(expect (map waits? getters) (#t #t))
(thread-terminate! (car getters))
(channel-put! channel 'value)
(expect (thread-join! (cadr getters)) value)

; A channel can be sent.
(define worker (spawn-worker (lambda () (channel-put! (channel-get channel) 'answer) 'done)))
(define joiner (start (lambda () (worker-join worker))))
(expect (waits? joiner) #t)
(expect-error (channel-put! channel file))
(expect (let ((reply (make-channel))) (channel-put! channel reply) (channel-get reply)) answer)
(expect (list (thread-join! joiner) (worker-join worker)) (done done))

(define numbers (make-channel 3))
(define (sum) (let loop ((total 0)) (let ((n (channel-get numbers))) (if (eof-object? n) total (loop (+ total n))))))
(define workers (list (spawn-worker sum) (spawn-worker sum) (spawn-worker sum)))
(define own (start sum))
(do ((n 1 (+ n 1))) ((> n 3000) (channel-close! numbers)) (channel-put! numbers n))
(expect (apply + (thread-join! own) (map worker-join workers)) 4501500)

(expect-error (channel-get (make-channel)))
(expect-error (make-channel 0))
(expect-error (worker-join channel))
(report)
