;;; A library may not assign an import, even from a dialect that would allow it.

(library "main" "scheme://r6rs" (import "motor") (set! speed 2))
