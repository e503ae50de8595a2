;; Many live values are packed into an environment.
(import (scheme base) (scheme write))
(define (many f)
  (vector (f) (f) (f) (f) (f) (f) (f) (f) (f) (f) (f) (f) (f) (f) (f) (f) (f)
          (f) (f) (f) (f) (f) (f) (f) (f) (f) (f) (f) (f) (f) (f) (f) (f) (f)))
(write many)
