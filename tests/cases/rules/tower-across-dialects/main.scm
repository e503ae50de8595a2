#!tower
;;; A tower macro may expand into begin-for-syntax in a module of any dialect, and each importer
;;; repeats what that did. This file starts as a program would, but its directive makes it a script.

(import (scheme char))
(import (from-r6rs))
(import (from-srfi-83))
(import (from-ganz))
(import from-chez)
(import roll)

(write (list (digit-value #\7) (roll-call) seen-by-r6rs))
(newline)
