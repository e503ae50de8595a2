; A fault inside a standard procedure is reported at the program's call of it.
(import (scheme base) (scheme write))
(define (negated-sum numbers)
  (apply + (map - numbers)))
(display (negated-sum 'seven))
