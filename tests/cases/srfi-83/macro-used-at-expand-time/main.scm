; A macro imported for expand may use, in a transformer, what its own library imported for run.
(library "main" "scheme://r6rs"
  (import (for "twice" expand))
  (define-syntax answer (lambda (form) (twice 21)))
  (write (answer)))
