; Included text stands where the form does, as definitions or as expressions.
(import (scheme base) (check))

(include-ci "shouted.inc")
(expect (greeting) (hello "World" Exact))
(expect (let ((x 4)) (+ 1 (include "value.inc"))) 9)
(expect (let ((x 4)) (include "local.inc" "value.inc") y) 5)
(report)
