(import (rnrs))
(define-condition-type &overdrawn &error make-overdrawn overdrawn? (owner owner) (sum sum))
(raise (condition (make-overdrawn "Ada" -42) (make-message-condition "overdrawn")))
