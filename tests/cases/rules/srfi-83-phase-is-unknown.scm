;;; There are two phases, and they have names.

(library "main" "scheme://r6rs" (import (for "scheme://r6rs" (meta 1))))
