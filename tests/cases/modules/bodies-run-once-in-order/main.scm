; A library runs once, after its imports, even if it exports nothing; importers see its assignments.
(import (scheme base) (scheme write) (right) (left) (base))
(raise-level!)
(write (list level height))
(newline)
