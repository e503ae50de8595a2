;;; `for` stands around an import set, not in one.

(library "main" "scheme://r6rs" (import (only (for "scheme://r6rs" run) car)))
