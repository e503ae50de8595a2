(define-library (jobs)
  (export fib sieve orbits total call-host)
  (import (scheme base))
  (include "computing.scm" "line.scm"))
