(define-library (shared tickets)
  (export take-ticket! twice within)
  (import (scheme base))
  (include "tickets.scm"))
