; A deadlock is an error that says what each thread waits for, and where.
(import (scheme base) (srfi 18))
(define left (make-mutex 'left))
(define right (make-mutex 'right))
(mutex-lock! left)
(define other
  (make-thread (lambda () (mutex-lock! right) (list (mutex-lock! left))) 'other))
(thread-start! other)
(thread-start! (make-thread (lambda () (list (thread-join! other)))))
(thread-sleep! 0.1)
(list (mutex-lock! right))
