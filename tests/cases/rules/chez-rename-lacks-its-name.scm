;;; rename needs the old name, as the inner spec left it.

(module clock (hour) (define hour 1))
(import (rename (add-prefix clock c:) (hour h)))
