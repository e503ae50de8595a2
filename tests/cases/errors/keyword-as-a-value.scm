; A keyword has no value.
(import (scheme base))
(apply and '(#t #f))
