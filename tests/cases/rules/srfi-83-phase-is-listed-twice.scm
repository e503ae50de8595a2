;;; The phases of a `for` are distinct.

(library "main" "scheme://r6rs" (import (for "scheme://r6rs" run run)))
