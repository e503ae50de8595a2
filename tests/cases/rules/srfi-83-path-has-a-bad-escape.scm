;;; A percent sign in a path starts an escape.

(library "main" "scheme://r6rs" (import "100%"))
