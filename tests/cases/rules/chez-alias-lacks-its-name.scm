#!chez7
;;; alias needs the old name, which in version 7 is the second.

(module clock (hour) (define hour 1))
(import (alias clock (hour h)))
