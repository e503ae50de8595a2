; A yield costs the same at any depth, and a loop of tail calls to a continuation takes no space.
(import (scheme base) (check) (cargo-scheme prompts))

(define (descend n) (if (= n 0) 0 (begin (shift k (cons n k)) (+ 1 (descend (- n 1))))))
(expect (let loop ((step (reset (descend 200000))) (sum 0))
          (if (pair? step) (loop ((cdr step) #f) (+ sum (car step))) (list step sum)))
        (200000 20000100000))

(define again
  (reset (let ((n (call-with-composable-continuation
                   (lambda (k) (abort-current-continuation (default-continuation-prompt-tag)
                                                           (lambda () k))))))
           (if (= n 0) 'done (again (- n 1))))))
(expect (again 600000) done)
(report)
