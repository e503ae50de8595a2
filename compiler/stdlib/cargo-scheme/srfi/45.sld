;;; SRFI 45: lazy algorithms in bounded space. The promises are R7RS's.

(define-library (cargo-scheme srfi 45)
  (export delay (rename delay-force lazy) force eager)
  (import (scheme base) (scheme lazy))
  (begin
    ;; `make-promise` would return a promise as it is, where `eager` must wrap it.
    (define (eager x)
      (if (promise? x) (delay x) (make-promise x)))))
