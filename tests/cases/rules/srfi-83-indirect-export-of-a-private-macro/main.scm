;;; An indirect export counts only if its macro can be reached.

(library "main" "scheme://r6rs" (import "layers") (outer))
