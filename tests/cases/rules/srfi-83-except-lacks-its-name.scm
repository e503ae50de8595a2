;;; except needs each name, as the inner set left it.

(library "main" "scheme://r6rs" (import (except (add-prefix "scheme://r6rs" r:) car)))
