(library "tiny" "scheme://r6rs"
  (import (only (scheme base) square) (only (scheme write) display))
  (export square (rename (display say))))
