;;; Calls are inlined, and loops made, only for as long as the variable holds what it was defined
;;; as.

(define (small n) (+ n 1))
(define first car)
(define (use n) (list (small n) (first '(a b))))
(define (spin n)
  (when (= n 2) (set! spin (lambda (n) (list 'replaced n))))
  (if (= n 0) 'done (spin (- n 1))))
(define (callee-first) (small (begin (set! small -) 5)))

(write (use 1))
(write (callee-first))
(set! first cadr)
(write (use 1))
(define (small n) 'again)
(write (use 1))
(write (spin 5))
