;;; except needs each name that it lists.

(module clock (hour) (define hour 1))
(import (except clock minute))
