;; A value that has been read from a top-level variable stays as it was read, though a continuation
;; then runs the variable's definition again: in an operand, an operator, a parameter and a closure.
(import (scheme base) (scheme write))

(define redefine #f)
(define back #f)
(define count 0)
(define (numbered n) (lambda ignored n))
(define g (call/cc (lambda (k) (set! redefine k) (numbered count))))
(when back (back #f))

(define (renew!)
  (set! count (+ count 1))
  (call/cc (lambda (k) (set! back k) (redefine (numbered count)))))

(define (first-of f) (renew!) (f))
(define (keeper) (let ((f g)) (lambda () (f))))

(define (trial)
  (let* ((operand ((car (list g (renew!)))))
         (operator (g (renew!)))
         (parameter (first-of g))
         (closure (let ((kept (keeper))) (renew!) (kept)))
         (in-a-loop (let loop ((f g) (turns 2))
                      (if (zero? turns) (f) (begin (renew!) (loop f (- turns 1)))))))
    (list operand operator parameter closure in-a-loop (g))))

(write (trial))
(newline)
