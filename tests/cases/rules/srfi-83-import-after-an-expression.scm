;;; Imports stand before all else.

(library "main" "scheme://r6rs"
  (newline)
  (import (scheme char)))
