;;; A name that is imported for either phase cannot be defined.

(library "main" "scheme://r6rs"
  (import (for (rename "scheme://r6rs" (car head)) expand))
  (define head 1))
