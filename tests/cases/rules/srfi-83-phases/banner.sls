(library "banner" "scheme://r6rs"
  (import (for "tally" run))
  (define-syntax unused (begin (display "banner visited\n") (lambda (form) 0)))
  (display "banner invoked\n"))
