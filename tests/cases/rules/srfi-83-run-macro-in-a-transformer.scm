;;; An imported macro serves only the phases of its import.

(library "main" "scheme://r6rs"
  (import (only (scheme base) when))
  (define-syntax one (lambda (form) (when #t 1))))
