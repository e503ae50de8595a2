#!chez7
;;; The error for a malformed pair gives the order of the dialect.

(import (rename scheme (head car cdr)))
