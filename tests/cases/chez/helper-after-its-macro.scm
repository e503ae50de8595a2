;; A transformer may use what the script defines between the macro and its use.
(define (twice n) (add n n))

(define-syntax doubled-square
  (lambda (form)
    (syntax-case form ()
      ((_ n) (twice (square (datum n))))
      ((_) never-defined))))

(define-syntax limit (lambda (form) (twice 0)))
(define (add a b) (+ a b))
(write (limit))

(import (only (rnrs) fold-left))
(define (square n) (fold-left * 1 (list n n)))
(write (list (doubled-square 3) (doubled-square 4) (square 5)))
(newline)
