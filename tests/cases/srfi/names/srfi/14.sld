(define-library (srfi 14)
  (export own-char-sets)
  (import (scheme base))
  (begin (define own-char-sets 'from-a-file)))
