;;; The prefix form has the name that it had before R6RS.

(library "main" "scheme://r6rs" (import (prefix "scheme://r6rs" r:)))
