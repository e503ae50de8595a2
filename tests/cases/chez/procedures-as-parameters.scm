;; Any procedure that gives a value and takes one can be parameterized.
(import (chezscheme) (srfi 39) (check))

(define level
  (let ((value 0))
    (case-lambda
      (() value)
      ((new) (set! value (note new))))))

(expect (effects (parameterize ((level 1)) (note (list (level))))) (1 (1) 0))
(expect-error (parameterize ((5 1)) 1))
(report)
