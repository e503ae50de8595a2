;;; Creates threads, switches between them, and passes messages, in SRFI 18. threads.rkt does the
;;; same. Each line has a job, its processor time and a check of its result.

(define (start thunk) (thread-start! (make-thread thunk)))

;; Gives each call the result of the last.
(define (repeat count step)
  (do ((left count (- left 1)) (result 0 (step result))) ((= left 0) result)))

(define (job name work)
  (let* ((before (milliseconds))
         (check (work)))
    (for-each display (list name "\t" (- (milliseconds) before) "\t" check "\n"))))

(job "create and join 500,000"
     (lambda () (repeat 500000 (lambda (n) (thread-join! (start (lambda () (+ n 1))))))))

(job "switch 2,000,000 times"
     (lambda ()
       (define (yielder) (repeat 1000000 (lambda (n) (thread-yield!) (+ n 1))))
       (let* ((a (start yielder)) (b (start yielder)))
         (+ (thread-join! a) (thread-join! b)))))

(job "pass 1,000,000 messages" (lambda () (echo 500000)))
