;;; Compiled code that has threads and workers.

(define-library (shop staff)
  (export spawn join at-once squares wait-for-flag)
  (import (scheme base) (srfi 18) (cargo-scheme parallel))
  (begin
    (define (spawn thunk) (thread-start! (make-thread thunk)))
    (define (join thread) (thread-join! thread))

    (define (at-once procedure items)
      (map join (map (lambda (item) (spawn (lambda () (procedure item)))) items)))

    (define (squares numbers) (parallel-map square numbers))

    (define (wait-for-flag)
      (let ((flag #f))
        (spawn (lambda () (set! flag #t)))
        (let spin () (or flag (spin)))))))
