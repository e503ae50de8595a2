;; With no handler, a program goes on after a continuable condition that is not serious.
(import (rnrs))

(define (report kind text)
  (raise-continuable (condition kind (make-who-condition 'gauge) (make-message-condition text)))
  (display text)
  (newline))

(report (make-warning) "low")
(guard (problem ((error? problem) 'caught))
  (report (make-warning) "very low"))
(report (condition (make-warning) (make-error)) "empty")
