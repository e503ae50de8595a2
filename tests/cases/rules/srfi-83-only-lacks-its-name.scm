;;; only needs each name that it lists.

(library "main" "scheme://r6rs" (import (only "scheme://r6rs" printf)))
