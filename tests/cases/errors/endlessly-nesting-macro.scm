; A macro that expands into something around itself is stopped.
(import (scheme base))
(define-syntax deeper (syntax-rules () ((_) (list (deeper)))))
(deeper)
