;;; An export is a binding of the run.

(library "main" "scheme://r6rs"
  (import (for (only (scheme base) square) expand))
  (export square))
