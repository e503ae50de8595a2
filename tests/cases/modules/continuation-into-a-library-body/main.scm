; The rest of the program is part of the continuation of a library's body.
(import (scheme base) (scheme write) (start))
(write turn)
(newline)
(when (< turn 3) (restart (+ turn 1)))
