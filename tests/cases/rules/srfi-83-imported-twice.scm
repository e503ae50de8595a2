;;; A name may not be imported twice, even with one meaning.

(library "main" "scheme://r6rs"
  (import (only "scheme://r6rs" car cdr))
  (import (only "scheme://r6rs" cdr)))
