;;; An import must be apparent without expansion.

(library "main" "scheme://r6rs"
  (begin (import (scheme char))))
