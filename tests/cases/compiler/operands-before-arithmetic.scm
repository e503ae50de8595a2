;; R7RS 4.1.3: every operand is evaluated before the call, so also before the call refuses one.
(import (scheme base) (check))

(define-syntax evaluated-by
  (syntax-rules ()
    ((_ operator operand ...)
     (effects (guard (problem ((error-object? problem) (note 'raised)))
                (operator (note operand) ...))))))

(expect (evaluated-by + 'a 1 2) (a 1 2 raised))
(expect (evaluated-by - 1 'a 2 3) (1 a 2 3 raised))
(expect (evaluated-by * 1 2 'a 3 4) (1 2 a 3 4 raised))
(expect (evaluated-by / 1 0 2) (1 0 2 raised))
(expect (evaluated-by < 'a 1 2) (a 1 2 raised))
(expect (evaluated-by max 'a 1 2) (a 1 2 raised))
(expect (evaluated-by append 'a '(1) '(2)) (a (1) (2) raised))

;; An operand is read in its turn, and the sum is still taken from the left.
(expect (let ((x 1)) (+ x (begin (set! x 10) x) x)) 21)
(expect (+ (hidden 1e16) 1.0 1.0) 1e16)

(report)
