(define-library (tools reader)
  (export reading)
  (import (scheme base) (tools gauge))
  (begin (define (reading) (scaled 2))))
