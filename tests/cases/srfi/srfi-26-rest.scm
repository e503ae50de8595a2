(import (scheme base) (srfi 26))

(cut list <...> 1)
