; An endless inclusion is stopped.
(import (scheme base))
(include "file-includes-itself.scm")
