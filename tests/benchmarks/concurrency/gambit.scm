;;; The jobs for Gambit, whose threads each have a mailbox.

(declare (standard-bindings) (extended-bindings) (block))

(define (milliseconds) (* 1000 (cpu-time)))

(define (echo count)
  (let* ((main (current-thread))
         (other (start (lambda ()
                         (repeat count (lambda (_) (thread-send main (+ (thread-receive) 1))))))))
    (repeat count (lambda (n) (thread-send other n) (thread-receive)))))

(include "jobs.scm")
