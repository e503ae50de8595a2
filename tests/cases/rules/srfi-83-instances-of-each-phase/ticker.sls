(library "ticker" "scheme://r6rs"
  (import (for "tally" expand))
  (export tick)
  (define-syntax tick (lambda (form) (tally!))))
