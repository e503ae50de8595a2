; Libraries that import each other are refused, at the import that closes the cycle.
(import (scheme base) (egg))
