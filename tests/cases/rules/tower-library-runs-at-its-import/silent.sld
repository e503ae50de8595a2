(define-library (silent)
  (import (scheme base) (scheme write))
  (begin (display "silent\n")))
