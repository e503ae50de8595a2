(library "banner" "scheme://r6rs"
  (import (for "tally" run))
  (display "banner invoked\n"))
