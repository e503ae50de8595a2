;;; A private macro needs an indirect export as a variable does.

(library "main" "scheme://r6rs" (import "layers") (outer))
