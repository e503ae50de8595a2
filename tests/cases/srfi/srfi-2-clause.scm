(import (scheme base) (srfi 2))

(and-let* (2 (x 1)) x)
