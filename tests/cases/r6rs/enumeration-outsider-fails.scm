;; A symbol outside the universe is found when the program is expanded.
(import (rnrs))
(define-enumeration suit (clubs diamonds hearts spades) suits)
(suits clubs stars)
