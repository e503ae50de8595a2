; A macro that expands into itself is stopped.
(import (scheme base))
(define-syntax forever (syntax-rules () ((_) (forever))))
(forever)
