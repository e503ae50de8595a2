(define-library (first)
  (import (scheme base) (scheme write))
  (begin (display "started\n")))
