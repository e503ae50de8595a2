; A library's error is reported in its own file, even if the name is never used.
(import (scheme base) (only (shapes) area))
