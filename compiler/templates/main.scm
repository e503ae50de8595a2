(import (scheme base) (greeting))

(write-string (greet "world"))
(newline)
