;;; A hundred thousand threads wait for one mutex, and then each gets it.

(import (scheme base) (scheme write) (srfi 1) (srfi 18))

(define gate (make-mutex))
(define waiting 0)

(define (waiter n)
  (thread-start! (make-thread (lambda ()
                                (set! waiting (+ waiting 1))
                                (mutex-lock! gate)
                                (mutex-unlock! gate)
                                1))))

(mutex-lock! gate)
(define threads (list-tabulate 100000 waiter))
(do () ((= waiting 100000)) (thread-yield!))
(mutex-unlock! gate)
(display (fold + 0 (map thread-join! threads)))
