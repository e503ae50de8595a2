; Columns count characters, not bytes.
(import (scheme base))
(define (λλλ side side) side)
