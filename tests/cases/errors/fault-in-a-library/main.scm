; A failed primitive is reported at its own call, even if that was inlined from another file.
(import (scheme base) (scheme write) (stack))
(display (top 'flat))
