;;; The old name comes first in a rename.

(library "main" "scheme://r6rs" (import (rename "scheme://r6rs" (head car))))
