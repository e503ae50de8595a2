; A module with import identifiers has no instance that another dialect could import.
(import (scheme base) (scaling))
(scale 1)
