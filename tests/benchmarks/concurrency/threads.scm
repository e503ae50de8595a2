;;; The jobs for cargo-scheme. Messages go by the channels of `(cargo-scheme parallel)`.

(import (scheme base) (scheme write) (srfi 18) (only (srfi 19) time-process)
        (cargo-scheme parallel))

(define (milliseconds) (* 1000 (time->seconds (current-time time-process))))

(define (echo count)
  (let ((there (make-channel)) (back (make-channel)))
    (start (lambda () (repeat count (lambda (_) (channel-put! back (+ (channel-get there) 1))))))
    (repeat count (lambda (n) (channel-put! there n) (channel-get back)))))

(include "jobs.scm")
