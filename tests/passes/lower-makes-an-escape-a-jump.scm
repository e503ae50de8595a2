;; A continuation that only escapes is a label, and so is a loop.
(import (scheme base) (scheme write))
(define (find-zero v)
  (call/cc (lambda (return)
             (do ((i 0 (+ i 1))) ((= i (vector-length v)) #f)
               (when (eqv? (vector-ref v i) 0) (return i))))))
(write find-zero)
