(import (scheme base))
(case 1 ((1)) (else 2))
