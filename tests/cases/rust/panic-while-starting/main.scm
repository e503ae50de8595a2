;; A panic in the expression of a `define-rust` is an error of its library's top level. What was
;; printed before is not lost.
(import (scheme base) (first) (second))
(never)
