(define-library (loud)
  (import (scheme base) (scheme write))
  (begin (display "loud\n")))
