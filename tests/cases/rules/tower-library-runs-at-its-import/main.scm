#!tower
;;; A module of any dialect runs when the first import of it is evaluated.

(module unused () (import (silent)))
(display "first\n")
(import (loud))
(display "last\n")
