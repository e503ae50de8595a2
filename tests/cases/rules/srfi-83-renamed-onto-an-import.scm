;;; rename may not give two imports one name.

(library "main" "scheme://r6rs"
  (import (rename (only "scheme://r6rs" car cdr) (car cdr))))
