; A fault inside a standard procedure is reported at the program's call of it.
(import (scheme base) (scheme write))
(define (negate-all numbers)
  (map - numbers))
(display (negate-all 'seven))
