#lang racket/base
;; The jobs of jobs.scm, with Racket's threads and their mailboxes.

(define (repeat count step)
  (for/fold ([result 0]) ([_ (in-range count)]) (step result)))

(define (job name work)
  (define before (current-process-milliseconds))
  (define check (work))
  (printf "~a\t~a\t~a\n" name (- (current-process-milliseconds) before) check))

;; Gives a thunk that joins the thread.
(define (start thunk)
  (define result #f)
  (define worker (thread (lambda () (set! result (thunk)))))
  (lambda () (thread-wait worker) result))

(job "create and join 500,000"
     (lambda () (repeat 500000 (lambda (n) ((start (lambda () (+ n 1))))))))

(job "switch 2,000,000 times"
     (lambda ()
       (define (yielder) (repeat 1000000 (lambda (n) (sleep 0) (+ n 1))))
       (let* ([a (start yielder)] [b (start yielder)]) (+ (a) (b)))))

(job "pass 1,000,000 messages"
     (lambda ()
       (define main (current-thread))
       (define other
         (thread (lambda () (repeat 500000 (lambda (_) (thread-send main (+ (thread-receive) 1)))))))
       (repeat 500000 (lambda (n) (thread-send other n) (thread-receive)))))
